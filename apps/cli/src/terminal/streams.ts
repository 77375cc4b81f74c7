/** Controls other than the line feed, and the marks that turn the direction of text. */
const UNSAFE = /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Text that cannot steer a terminal. The escapes are those of JSON, so a JSON text keeps its meaning. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function onError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` has seen enough. The exit code still tells how the work went.
  if (error.code === 'EPIPE') return;
  process.stderr.write(`error: The output could not be written: ${error.message}\n`, () => process.exit(2));
}

function write(stream: NodeJS.WriteStream, text: string): void {
  if (!stream.listeners('error').includes(onError)) stream.on('error', onError);
  if (stream.writable) stream.write(`${harmless(text)}\n`);
}

/** Prints some lines on stdout. */
export function print(text: string): void {
  write(process.stdout, text);
}

/** Prints some lines on stderr. */
export function printError(text: string): void {
  write(process.stderr, text);
}
