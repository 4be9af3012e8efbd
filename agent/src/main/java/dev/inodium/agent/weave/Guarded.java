package dev.inodium.agent.weave;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a hook that is asked only if the method {@code concerns} of its class says so of the first
 * argument. The JIT then inlines that test and not the hook, and the JDK's method stays small
 * enough to be inlined itself. That shows in calls as short as a {@code stat}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Guarded {}
