package java.lang.foreign;

/** The name of a type of Java 21, for the compiler. No class file is made of it. */
public interface Arena {}
