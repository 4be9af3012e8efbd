package dev.inodium.grader.intake;

/** Who handed a submission in, as far as the names of its files tell. The id may be empty. */
public record Student(String name, String id, boolean late) {
  public static final Student UNKNOWN = new Student("", "", false);
}
