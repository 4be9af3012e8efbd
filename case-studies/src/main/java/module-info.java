/** Only tests, of other libraries on a mount. */
module dev.inodium.cases {}
