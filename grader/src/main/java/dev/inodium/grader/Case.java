package dev.inodium.grader;

import dev.inodium.vfs.notation.Step;
import java.util.List;
import java.util.Optional;

/**
 * One script that a model passes or fails as a whole.
 *
 * @param rule what it is about, in a sentence; empty for a random walk
 * @param setUp how many of its first steps only set the scene
 * @param needs the other topic that the rule cannot do without, if there is one
 */
record Case(
    CourseTopic area, String rule, Optional<CourseTopic> needs, int setUp, List<Step> steps) {}
