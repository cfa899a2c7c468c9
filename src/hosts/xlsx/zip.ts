/**
 * Just enough of the zip format to stream one entry and to copy the others untouched, which zip libraries do not offer
 * together. Packing and checksums are the platform's: an entry is a gzip member without its header and trailer.
 */
export interface ZipEntry {
  packed: Uint8Array;
  deflated: boolean;
  checksum: number;
  size: number;
}

const [LOCAL, CENTRAL, END, END64] = [0x04034b50, 0x02014b50, 0x06054b50, 0x06064b50];
const TOO_BIG = 0xffffffff;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Little-endian fields, each given as [bytes, value]. */
function fields(...values: [2 | 4, number][]): Uint8Array {
  return Uint8Array.from(
    values.flatMap(([width, value]) => [0, 8, 16, 24].slice(0, width).map((shift) => (value >>> shift) & 0xff)),
  );
}

function blobOf(parts: readonly (Uint8Array | string)[]): Blob {
  return new Blob(parts as BlobPart[]);
}

/** Throws if the bytes are not a whole zip file. */
export function readZip(bytes: Uint8Array): Map<string, ZipEntry> {
  const view = viewOf(bytes);
  const [short, long] = [
    (at: number): number => view.getUint16(at, true),
    (at: number): number => view.getUint32(at, true),
  ];
  const lastOf = (signature: number, from: number): number => {
    for (let at = from; at >= Math.max(0, from - 66_000); at--) if (long(at) === signature) return at;
    throw new Error("no directory");
  };
  const end = lastOf(END, bytes.length - 22);
  let at = long(end + 16) === TOO_BIG ? long(lastOf(END64, end) + 48) : long(end + 16);
  const entries = new Map<string, ZipEntry>();
  if (long(at) !== CENTRAL) throw new Error("no directory");
  for (; long(at) === CENTRAL; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
    let extra = at + 46 + short(at + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extra)).replaceAll("\\", "/");
    const figures = [long(at + 24), long(at + 20), long(at + 42)];
    while (figures.includes(TOO_BIG) && short(extra) !== 1) extra += 4 + short(extra + 2);
    const [size, length, local] = figures.map((figure) =>
      figure === TOO_BIG ? Number(view.getBigUint64((extra += 8) - 4, true)) : figure,
    );
    const start = local + 30 + short(local + 26) + short(local + 28);
    if (long(local) !== LOCAL || start + length > bytes.length || ![0, 8].includes(short(at + 10)))
      throw new Error("bad entry");
    entries.set(name, {
      packed: bytes.subarray(start, start + length),
      deflated: short(at + 10) === 8,
      checksum: long(at + 16),
      size,
    });
  }
  return entries;
}

/** An entry's bytes, piece by piece. Throws if they do not match its size and checksum. */
export async function* unpack({ packed, deflated, checksum, size }: ZipEntry): AsyncGenerator<Uint8Array> {
  const body: Uint8Array[] = deflated ? [packed] : [];
  for (let at = 0; !deflated && at <= packed.length; at += 0xffff) {
    const block = packed.subarray(at, at + 0xffff);
    body.push(Uint8Array.of(Number(block.length < 0xffff)), fields([2, block.length], [2, ~block.length]), block);
  }
  // Small pieces, since each is unpacked whole and may grow a thousandfold.
  const pieces = [GZIP_HEADER, ...body, fields([4, checksum], [4, size])].flatMap((part) =>
    Array.from({ length: Math.ceil(part.length / 16_384) }, (_, index) =>
      part.subarray(index * 16_384, (index + 1) * 16_384),
    ),
  );
  const stream = new DecompressionStream("gzip");
  const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];
  const feeding = (async (): Promise<void> => {
    for (const piece of pieces) await writer.write(piece as BufferSource);
    await writer.close();
  })();
  // The reader gets the same error.
  feeding.catch(() => undefined);
  try {
    for (let seen = 0, next; !(next = await reader.read()).done;) {
      if ((seen += next.value.length) > size) throw new Error("larger than stated");
      yield next.value;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export async function pack(text: string): Promise<ZipEntry> {
  const stream = blobOf([text]).stream().pipeThrough(new CompressionStream("gzip"));
  const member = new Uint8Array(await new Response(stream).arrayBuffer());
  const trailer = viewOf(member.subarray(-8));
  return {
    packed: member.subarray(GZIP_HEADER.length, -8),
    deflated: true,
    checksum: trailer.getUint32(0, true),
    size: trailer.getUint32(4, true),
  };
}

/** Every entry is dated 1 January 1980, as Excel's are, so the same workbook gives the same bytes. */
export async function writeZip(entries: ReadonlyMap<string, ZipEntry>): Promise<Uint8Array> {
  const [body, directory]: Uint8Array[][] = [[], []];
  let [offset, directorySize] = [0, 0];
  for (const [path, { packed, deflated, checksum, size }] of entries) {
    const name = new TextEncoder().encode(path);
    const utf8 = name.length > path.length ? 0x800 : 0;
    const common = fields(
      [2, 20],
      [2, utf8],
      [2, deflated ? 8 : 0],
      [2, 0],
      [2, 0x21],
      [4, checksum],
      [4, packed.length],
      [4, size],
      [2, name.length],
      [2, 0],
    );
    body.push(fields([4, LOCAL]), common, name, packed);
    directory.push(fields([4, CENTRAL], [2, 20]), common, fields([2, 0], [2, 0], [2, 0], [4, 0], [4, offset]), name);
    offset += 30 + name.length + packed.length;
    directorySize += 46 + name.length;
  }
  const end = fields([4, END], [4, 0], [2, entries.size], [2, entries.size], [4, directorySize], [4, offset], [2, 0]);
  return new Uint8Array(await blobOf([...body, ...directory, end]).arrayBuffer());
}
