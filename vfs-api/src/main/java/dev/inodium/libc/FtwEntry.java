package dev.inodium.libc;

import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import java.util.Optional;

/**
 * One stop of a walk.
 *
 * @param path the start of the walk and the names below it
 * @param stat the status, which only {@link FtwType#FTW_NS} lacks
 * @param type what it is
 * @param base the byte of the path at which the last name begins
 * @param level how far below the start it is
 */
public record FtwEntry(PathName path, Optional<Stat> stat, FtwType type, int base, int level) {}
