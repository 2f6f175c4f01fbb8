import { type Literal, scanText, type Script } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { shown } from '../../compiler/1-scan/token';
import { blocksIn, type Directive } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Context } from '../../compiler/3-plan/types';
import type { TextEdits } from '../../compiler/5-text/edits';
import type { Place, Source } from '../../compiler/core/source';
import { candidatesIn, type Witness } from './witnesses';

/** A losing branch, with what would show that it has shipped. */
export interface Loss extends Place {
  /** Its directive as a message shows it, such as `#if PRO`. */
  label: string;
  witnesses: Witness[];
  /** The comment that opens its block, or `''`. In a built file, it shows that the directives were not applied. */
  comment: string;
}

/** What a file loses in this build: each losing branch that is not blank, and the code of each one-line directive that is off. */
export function lossesOf(unit: Unit, edits: TextEdits): Loss[] {
  const { expanded, drops } = edits;
  const openers = openersOf(unit);
  const literalsOf = literalsCache();
  const losses: Loss[] = [];
  for (const [index, drop] of drops.entries()) {
    if (drop.kind === 'directive' || expanded.text.slice(drop.start, drop.end).trim() === '') continue;
    const { directive } = drop;
    // A finding should point at the directive's comment, which is mostly the drop before.
    const previous = drops[index - 1];
    const offset = previous?.directive === directive ? previous.start : drop.start;
    const witnesses = candidatesIn(drop, directive.comment.site, edits, literalsOf);
    const opener = openers.get(directive);
    const comment = opener ? unit.source.text.slice(opener.start, opener.end).trim() : '';
    losses.push({ source: expanded, offset, label: shown(directive), witnesses, comment });
  }
  return losses;
}

/** A text that the option `only` keeps out of the build is lost as a whole. */
export function lossOfFile(file: Source, label: string, { settings, lexer }: Context): Loss {
  const language = languageOf(file, settings);
  const { comments, scripts } = scanText(file.text, language, lexer);
  const whole = { start: 0, end: file.text.length };
  const witnesses = candidatesIn(
    whole,
    language.site ?? 'markup',
    { expanded: file, comments, scripts },
    literalsCache(),
  );
  return { source: file, offset: 0, label, witnesses, comment: '' };
}

/** For an `#elif` or `#else` of the file, its `#if`. Any other directive of the file is its own opener. */
function openersOf({ directives, items }: Unit): Map<Directive, Directive> {
  const openers = new Map(directives.map((directive) => [directive, directive]));
  for (const { branches } of blocksIn(items)) {
    for (const { head } of branches) openers.set(head, branches[0].head);
  }
  return openers;
}

/** `Script.literals` scans the whole script, which must not happen again for each of its branches. */
function literalsCache(): (script: Script) => Literal[] {
  const known = new Map<Script, Literal[]>();
  return (script) => {
    if (!known.has(script)) known.set(script, script.literals());
    return known.get(script)!;
  };
}
