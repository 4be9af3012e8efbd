package dev.inodium.libc;

/** A line of {@code /etc/passwd}. See passwd(5). */
public record Passwd(
    String name, String password, int uid, int gid, String gecos, String dir, String shell) {}
