package dev.stubsmith.infer.fact;

/** Whether there may be code that the run does not see. */
public enum World {
  /** The inputs and the class path are all the code there is. */
  CLOSED,
  /** Visible classes may have unseen subclasses, and visible members unseen callers. */
  OPEN
}
