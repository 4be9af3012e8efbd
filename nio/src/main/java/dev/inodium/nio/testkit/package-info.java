/**
 * What the JUnit extension and the jqwik support share: the settings, laying files out, the leak
 * check and the report.
 */
@NullMarked
package dev.inodium.nio.testkit;

import org.jspecify.annotations.NullMarked;
