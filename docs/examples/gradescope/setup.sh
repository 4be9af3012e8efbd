#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the autograder's image.
set -euo pipefail

source=${AUTOGRADER:-/autograder}/source

packages=()
javac -version 2>&1 | grep -Eq '^javac (1[7-9]|[2-9][0-9])' || packages+=(openjdk-17-jdk-headless)
command -v python3 >/dev/null || packages+=(python3)
command -v make >/dev/null && command -v g++ >/dev/null || packages+=(build-essential)
if [ ${#packages[@]} -gt 0 ]; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${packages[@]}"
fi

# A mistake in the rubric or in a script stops the build here, and not the first submission.
java -jar "$source/inodium.jar" grade --rubric "$source/rubric.toml" --rules >/dev/null
