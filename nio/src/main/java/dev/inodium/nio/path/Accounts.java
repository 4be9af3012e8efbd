package dev.inodium.nio.path;

import java.io.IOException;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.UserPrincipal;

/** Converts between the numbers of users and groups and the principals of one file system. */
public interface Accounts {
  UserPrincipal user(int uid);

  GroupPrincipal group(int gid);

  int uid(UserPrincipal owner) throws IOException;

  int gid(GroupPrincipal group);
}
