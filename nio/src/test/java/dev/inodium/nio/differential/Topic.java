package dev.inodium.nio.differential;

import java.util.List;
import java.util.stream.Stream;

/** A part of the API. A program on a topic mixes its operations with the basic ones. */
enum Topic {
  BASICS("files and directories", List.of()),
  PATHS("paths, globs and URIs", PathOperations.ALL),
  LINKS("links", NameOperations.LINKS),
  MOVES("copy and move", NameOperations.MOVES),
  STREAMS("streams", ChannelOperations.STREAMS),
  CHANNELS("channels, locks and mappings", ChannelOperations.CHANNELS),
  ASYNCHRONOUS("asynchronous channels", ChannelOperations.ASYNCHRONOUS),
  ATTRIBUTES("attributes and permissions", AttributeOperations.ALL),
  SECURE("secure directory streams", DirectoryOperations.SECURE),
  WATCHING("watching", DirectoryOperations.WATCHING),
  MOUNTS("mounts and file stores", NameOperations.MOUNTS),
  EVERYTHING("all of these mixed", List.of());

  final String title;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<Operation> own;

  Topic(String title, List<Operation> own) {
    this.title = title;
    this.own = own;
  }

  boolean usesMounts() {
    return this == MOUNTS || this == EVERYTHING;
  }

  List<Operation> operations() {
    Stream<Topic> topics = this == EVERYTHING ? Stream.of(values()) : Stream.of(this, this);
    return Stream.concat(
            NameOperations.BASICS.stream(), topics.flatMap(topic -> topic.own.stream()))
        .toList();
  }
}
