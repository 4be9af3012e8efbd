package dev.inodium.grader.intake;

import java.nio.file.Path;
import java.util.List;

/**
 * How a Java model is run.
 *
 * @param model the name of its class, or empty if it is the only one
 */
public record JavaOptions(List<Path> libraries, String model, long memoryBytes) {}
