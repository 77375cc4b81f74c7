import { Inflate } from 'fflate';

/** Deflate expands at most 1032 times, so one slice adds at most 17 MB before the size is checked again. */
const SLICE = 2 ** 14;

/** Expands a raw deflate stream a piece at a time, so that the caller can stop. Throws if the stream is damaged. */
export function* inflatePieces(packed: Uint8Array): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const stream = new Inflate((piece) => pieces.push(piece));
  for (let at = 0; at < packed.length; at += SLICE) {
    stream.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
    yield* pieces.splice(0);
  }
}
