/**
 * A check of the trusted effect contracts against a JDK's bytecode and documentation. It shares the
 * look-up of contracts with inference, but none of its analysis.
 */
@NullMarked
package dev.stubsmith.audit.contracts;

import org.jspecify.annotations.NullMarked;
