/** Bundles the library into dist/lib, with the bundler's options that it shares with the command line. */
export async function buildLibrary(_shared, _output) {}
