/** What the first bytes of a file say that it is. */
export type Format = 'zip' | 'xls' | 'gzip' | 'mat5' | 'mat4' | 'hdf5' | 'octave-text' | 'octave-binary' | 'text';

function isLevel4(bytes: Uint8Array): boolean {
  if (bytes.length < 22) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  // Its header is five integers: a type code, rows, columns, a flag for complex values, and the name's length.
  return [true, false].some((little) => {
    const [type, , , complex, name] = [0, 4, 8, 12, 16].map((at) => view.getUint32(at, little));
    return type < 5000 && complex <= 1 && name >= 2 && name <= 64;
  });
}

export function detectFormat(bytes: Uint8Array): Format {
  const head = String.fromCharCode(...bytes.subarray(0, 400));
  if (head.startsWith('PK\x03\x04')) return 'zip';
  if (head.startsWith('\xd0\xcf\x11\xe0')) return 'xls';
  if (head.startsWith('\x1f\x8b')) return 'gzip';
  if (head.startsWith('MATLAB 7.3 MAT-file') || head.startsWith('\x89HDF')) return 'hdf5';
  if (head.startsWith('MATLAB 5.0 MAT-file') || ['\0\x01IM', '\x01\0MI'].includes(head.slice(124, 128))) return 'mat5';
  if (head.startsWith('Octave-1-')) return 'octave-binary';
  if (/^# name: \w+\r?\n# type: /m.test(head)) return 'octave-text';
  return isLevel4(bytes) ? 'mat4' : 'text';
}
