@echo off
rem Runs Stubsmith with the JDK that JAVA_HOME names, or else the one on the PATH.
setlocal
set "STUBSMITH_JAVA=java"
if defined JAVA_HOME set "STUBSMITH_JAVA=%JAVA_HOME%\bin\java"
"%STUBSMITH_JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo stubsmith: cannot run Java; install a JDK 17 or later, or set JAVA_HOME to one 1>&2
  exit /b 2
)
"%STUBSMITH_JAVA%" -XX:TieredStopAtLevel=1 -jar "%~dp0..\lib\stubsmith.jar" %*
exit /b %errorlevel%
