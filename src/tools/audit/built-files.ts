import { constants, isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { messageOf } from '../../compiler/core/diagnostics';
import { mapLinkOf } from '../../project/files/earlier-map';
import { decode } from '../../project/files/encoding';
import { FileError } from '../../project/files/errors';
import type { Input } from '../../project/files/input';
import { isInPackages } from '../../project/files/paths';
import { isFile } from '../../project/files/stats';
import { MapFault } from './maps/decode';
import { asBytes, fromBytes } from './search';

/** Pictures, fonts, sound and film, which hold no text to search. */
export const MEDIA = /\.(?:a?png|avif|gif|ico|jpe?g|webp|bmp|eot|otf|ttf|woff2?|mp[34]|ogg|wav|webm)$/i;

/** Data, prose and keys, as in `package.json`, `README.md`, `LICENSE` or `.env`. Any other file may hold built code. */
export const NO_CODE = /\.(?:json[c5]?|ya?ml|toml|lock|md|txt|pem|key|crt)$|(?:^|[\\/])(?:[A-Z]+|\.[\w.-]+)$/;

/** The first bytes of a zip, 7z, xz, bzip2 or Zstandard file. */
const ARCHIVE = /^(?:PK(?:\x03\x04|\x05\x06)|7z\xbc\xaf|\xfd7zXZ|BZh\d|\x28\xb5\x2f\xfd)/;
const COMPRESSED = /\.(?:gz|br)$/;
/** These may hold any code of the project, also a source that has been shipped as it is. */
const SCRIPT = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|(?:js)?bundle|asar|tar|tgz)$/i;
const STYLE = /\.(?:css|s[ac]ss|less)$/i;
/** The lists of routes and chunks that Next writes, which have no map and none of the project's code. */
const NEXT_MANIFEST = /(?:^_(?:build|ssg|clientMiddleware)Manifest|-manifest)\.js$/;

/** As in `data:application/json;base64,eyJ2ZXJzaW9u`, which holds a source map, or `atob("…")`, which may hold a worker. */
const BASE64 = /(?:;base64,|["'`])([A-Za-z\d+/]{24,})/g;

/** One file of the output. It keeps its text until `release` is called. */
export class BuiltFile {
  readonly path: string;
  /** It needs a source map to be traced. */
  readonly isScript: boolean;
  private content: string | undefined;
  private decoded: string | undefined;

  /** `maps` are the output's source maps by their names, for those that do not lie beside their files. */
  constructor(
    readonly input: Input,
    private readonly maps: ReadonlyMap<string, BuiltFile[]>,
  ) {
    this.path = input.path;
    this.isScript = isScript(input);
  }

  get isStylesheet(): boolean {
    return STYLE.test(this.path.replace(COMPRESSED, '').replace(/\.map$/, ''));
  }

  get isArchive(): boolean {
    return ARCHIVE.test(this.bytes());
  }

  get isBinary(): boolean {
    return this.bytes().includes('\0') && !(this.isScript && isUtf8(Buffer.from(this.bytes(), 'latin1')));
  }

  /** Its content, unpacked, with one character for each byte of its UTF-8. */
  bytes(): string {
    return (this.content ??= contentOf(this.input));
  }

  text(): string {
    return (this.decoded ??= fromBytes(this.bytes()));
  }

  /** What there is to search: its own bytes, and the texts that are encoded within them. */
  searchable(): string[] {
    const bytes = this.bytes();
    if (this.path.endsWith('.map')) return aroundMappings(bytes);
    const inBase64 = Array.from(bytes.matchAll(BASE64), ([, data]) => Buffer.from(data!, 'base64').toString('latin1'));
    // Bytecode has UTF-16 strings, at even and at odd offsets.
    const inUtf16 = (this.isBinary ? [0, 1] : []).map((start) =>
      Buffer.from(bytes, 'latin1').toString('utf16le', start),
    );
    return [bytes, inBase64.join('\n'), ...inUtf16.map(asBytes)];
  }

  release(): void {
    this.content = this.decoded = undefined;
  }

  /**
   * Its source map: the one that it links to, else the one beside it, else the only one of its name. `holder` is the built
   * file that has the map, if it ships.
   */
  map(): { path: string; json: string; holder: string | undefined } | undefined {
    if (this.path.endsWith('.map')) return undefined;
    const link = mapLinkOf(this.text(), this.path);
    if (link && 'json' in link) return { path: this.path, json: link.json, holder: this.path };
    const name = `${this.path.replace(COMPRESSED, '')}.map`;
    const namesakes = this.maps.get(basename(name)) ?? [];
    const path = [link?.path, name, namesakes.length === 1 ? namesakes[0]!.path : undefined].find(
      (each) => each && isFile(each),
    );
    if (path === undefined) return undefined;
    if (statSync(path).size > constants.MAX_STRING_LENGTH) throw new MapFault('is too large to read');
    // A map among the built files is searched too, and is read only once.
    const built = namesakes.find((each) => resolve(each.path) === resolve(path));
    // One that has been moved away from its file still names its sources from where that is.
    return {
      path: built && path !== link?.path ? name : path,
      json: built?.text() ?? readFileSync(path, 'utf8'),
      holder: built?.path,
    };
  }
}

export function builtFilesOf(inputs: Input[]): BuiltFile[] {
  const maps = new Map<string, BuiltFile[]>();
  const files = inputs.map((input) => new BuiltFile(input, maps));
  for (const file of files.filter(({ path }) => path.endsWith('.map')))
    maps.set(basename(file.path), [...(maps.get(basename(file.path)) ?? []), file]);
  return files;
}

/** A package that ships whole is not the project's code. */
function isScript({ path, relative = '' }: Input): boolean {
  const name = path.replace(COMPRESSED, '');
  return SCRIPT.test(name) && !NEXT_MANIFEST.test(basename(name)) && !isInPackages(relative);
}

function contentOf({ path, relative, read }: Input): string {
  const tooLarge = new FileError(
    'It is too large to be searched. Leave it out of the call, and look into it by other means.',
  );
  if (relative !== undefined && isFile(path) && statSync(path).size > constants.MAX_STRING_LENGTH) throw tooLarge;
  let bytes = read();
  try {
    const options = { maxOutputLength: constants.MAX_STRING_LENGTH };
    if (/\.(?:t?gz|svgz)$/.test(path)) bytes = gunzipSync(bytes, options);
    if (path.endsWith('.br')) bytes = brotliDecompressSync(bytes, options);
  } catch (error) {
    throw new FileError(`It cannot be unpacked: ${messageOf(error)}.`);
  }
  const isWide = /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
  return isWide ? asBytes(decode(bytes, path, { isText: false })?.source.text ?? '') : bytes.toString('latin1');
}

/** The parts of a source map around its mappings, which are often most of it and hold no text. */
function aroundMappings(map: string): string[] {
  const key = '"mappings":"';
  const parts: string[] = [];
  let offset = 0;
  for (let found = map.indexOf(key); found >= 0; found = map.indexOf(key, offset)) {
    parts.push(map.slice(offset, found));
    offset = Math.max(found + key.length, map.indexOf('"', found + key.length));
  }
  return [...parts, map.slice(offset)];
}
