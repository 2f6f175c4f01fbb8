import { basename, dirname, join, relative, resolve } from 'node:path';
import { wordsIn } from '../../compiler/javascript/words';
import { isInside, slashed } from '../../project/files/paths';
import type { View } from '../view/view';
import type { AskForEdit } from './agreement';
import { type Change, merged, placed } from './changes';
import { gatedMentionsOf, gatedPointsIn } from './mentions';
import type { Steps } from './steps';
import type { Variants } from './variants';

/** A file or a folder that is renamed. */
export interface Move {
  from: string;
  to: string;
}

/** The `./a.inc` of `#include "./a.inc"` or `#include ./a.inc`. */
const INCLUDED_PATH = /(?<=include(?:-static)?\s+['"]?)(?:(?<=['"])[^'"]+|[^\s'"*]+)/i;

/**
 * The paths to change in all branches when files move. The move itself cannot be withheld, so each variant's changes are
 * taken by themselves. Each only keeps one path pointing at its file.
 */
export function* pathsAfter(moves: readonly Move[], variants: Variants, ask: AskForEdit): Steps<Change[]> {
  const views = variants.views();
  const ends = moves.flatMap(({ from, to }) => [from, to]);
  const moving = views.map(({ file }) => file.filename).filter((path) => ends.some((end) => isInside(end, path)));
  // `./chart` may mean `chart.ts` or `chart/index.ts`.
  const names = moves.flatMap(({ from }) =>
    wordsIn(`${basename(dirname(from))} ${basename(from).replace(/\.\w+$/, '')}`),
  );
  const judges = variants.covering([...gatedPointsIn(moving, variants), ...gatedMentionsOf(new Set(names), variants)]);

  let all = views.flatMap((view) => includesAfter(moves, view));
  for (const variant of judges) {
    for (const change of (yield* ask(variant)) ?? []) all = merged([all, placed([change], variant) ?? []]) ?? all;
  }
  return all;
}

/** `only` names files by their paths, so a move can put a file into a build or take it out. */
export function editionWarningsFor(moves: readonly Move[], { scripts, workspaces }: Variants): string[] {
  const paths = new Set([...moves.map(({ from }) => from), ...scripts.paths()]);
  const warnings = [...paths].flatMap((path) => {
    const move = moves.find(({ from }) => isInside(from, path));
    return (move ? workspaces.of(path).builds : []).flatMap(({ name, project }) => {
      const [wasAbsent, isAbsent] = [path, moved(path, moves)].map((each) => project.absenceOf(each) !== undefined);
      if (wasAbsent === isAbsent) return [];
      const what = `${basename(move!.from)} ${isAbsent ? 'out of' : 'into'} ${name === undefined ? 'the build' : `the build \`${name}\``}`;
      return `This move takes ${what}, since the option \`only\` goes by paths. If that is not meant, change \`only\` in hashif.config.`;
    });
  });
  return [...new Set(warnings)];
}

function includesAfter(moves: readonly Move[], { file, directives }: View): Change[] {
  // The editor may ask before or after the files have moved.
  const oldPath = moved(
    file.filename,
    moves.map(({ from, to }) => ({ from: to, to: from })),
  );
  const newPath = moved(oldPath, moves);
  return directives
    .filter(({ kind }) => kind === 'include' || kind === 'include-static')
    .flatMap(({ start, end }) => {
      const match = INCLUDED_PATH.exec(file.text.slice(start, end));
      if (!match) return [];
      const { 0: written, index } = match;
      const target = moved(resolve(dirname(oldPath), written), moves);
      if (target === resolve(dirname(newPath), written)) return [];
      const path = slashed(relative(dirname(newPath), target));
      const text = written.startsWith('.') && !path.startsWith('.') ? `./${path}` : path;
      return { path: file.filename, start: start + index, end: start + index + written.length, text };
    });
}

function moved(path: string, moves: readonly Move[]): string {
  const move = moves.find(({ from }) => isInside(from, path));
  return move ? join(move.to, relative(move.from, path)) : resolve(path);
}
