/** The block decoder inside unbzip2-stream, whose version is pinned. Both calls throw if the data is corrupt. */
declare module 'unbzip2-stream/lib/bzip2.js' {
  /** Gives the next so many bits; `null` skips to the next whole byte. */
  type Bits = (count: number | null) => number;
  const bzip2: {
    /** Reads a stream's header, and returns its block size in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes a block and returns the stream's checksum so far; or checks the stream's end and returns null. */
    decompress(
      bits: Bits,
      put: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
