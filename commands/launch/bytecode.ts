// V8 trusts saved bytecode: it checks little more than its own version number, and crashes on damage. So a file holds
// the bytecode twice, then the name of the Node that made it. Comparing copies takes microseconds, where loading
// `node:crypto` or `node:zlib` for a checksum would take much of the time that the bytecode saves.

const MAKER = Buffer.from(`\nnode ${process.version} ${process.versions.v8} ${process.platform} ${process.arch}\n`);

export function packBytecode(bytecode: Buffer): Buffer {
  return Buffer.concat([bytecode, bytecode, MAKER]);
}

/** The bytecode in `file`, unless it is damaged or another Node made it. */
export function unpackBytecode(file: Buffer): Buffer | undefined {
  const size = (file.length - MAKER.length) / 2;
  if (size <= 0 || !Number.isInteger(size) || !MAKER.equals(file.subarray(2 * size))) return undefined;
  const bytecode = file.subarray(0, size);
  return bytecode.equals(file.subarray(size, 2 * size)) ? bytecode : undefined;
}
