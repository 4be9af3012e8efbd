package dev.inodium.cli.grade;

import dev.inodium.vfs.notation.Step;
import java.util.List;

/**
 * One script that a model passes or fails as a whole.
 *
 * @param rule what it is about, in a sentence; empty for a random walk
 * @param setUp how many of its first steps only set the scene
 */
record Case(Area area, String rule, int setUp, List<Step> steps) {}
