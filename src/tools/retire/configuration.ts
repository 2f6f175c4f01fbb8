import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { Node } from '@babel/types';
import { escapeRegExp } from '../../compiler/core/search';
import { Source } from '../../compiler/core/source';
import { LENIENT, parseFragment, parserFor, tryParse } from '../../compiler/javascript/parse';
import { eachChild } from '../../compiler/javascript/tree';
import { isModule } from '../../project/config/names';
import type { AllOptions } from '../../project/config/options';
import type { Project } from '../../project/config/project';
import { decode } from '../../project/files/encoding';
import type { Reporter } from '../../project/files/reporter';
import { wordsOf } from './warnings';

// `retire` does not edit the configuration, which may be a program. It says where the symbol is still named.

/** The options whose keys are names of another kind. A build may well be called like a symbol. */
const KEYS_ARE_NO_SYMBOLS = /^(?:builds|only|directives|tags|rules|languages)$/;

interface Mention {
  offset: number;
  message: string;
}

/** The symbols that the configuration gives to any build, or asks for in `only`. */
export function configuredSymbols(project: Project): string[] {
  const sets = layersOf(project).flatMap(({ symbols = {}, configurations = [] }) => [symbols, ...configurations]);
  return [...sets.flatMap((set) => Object.keys(set)), ...conditionsOf(project).flatMap(wordsOf)];
}

/** Reports each place where the configuration, or an `.env` file that it reads, names one of the symbols. */
export function reportConfigured(names: string[], project: Project, reporter: Reporter): void {
  for (const path of project.files.filter((file) => existsSync(file))) {
    const shownPath = relative('.', path);
    const source = decode(readFileSync(path), path)?.source ?? new Source('', path);
    const mentionsOf = path === project.config?.path ? mentionsInConfig : mentionsInEnvFile;
    const mentions = names.flatMap((name) => mentionsOf(name, source, project));
    for (const { offset, message } of mentions.sort((a, b) => a.offset - b.offset)) {
      const { line, column } = source.position(offset);
      reporter.problem(`${shownPath}:${line}:${column + 1}`, 'warning', message);
    }
  }
}

function mentionsInConfig(name: string, { text, filename }: Source, project: Project): Mention[] {
  const conditions = new Set(conditionsOf(project).filter((condition) => wordsOf(condition).includes(name)));
  const mentions: Mention[] = [];
  /** `option` is the key of the nearest property around the node. */
  const visit = (node: Node, option: string): void => {
    const key = keyOf(node);
    const offset = node.start!;
    const isSetting = key === name && !KEYS_ARE_NO_SYMBOLS.test(option);
    const isListed = option === 'env' && textOf(node) === name;
    if (isSetting || isListed) mentions.push({ offset, message: stillSet(name) });
    else if (option === 'only' && node.type === 'ObjectProperty' && conditions.has(textOf(node.value) ?? ''))
      mentions.push({ offset: node.value.start!, message: stillAsked(name) });
    else eachChild(node, (child) => visit(child, key ?? option));
  };
  const tree = tryParse(text, isModule(filename) ? parserFor('ts') : parseFragment, LENIENT);
  if (tree) visit(tree.program, '');
  // A program may compute its options, or import them.
  const isHidden = mentions.length === 0 && configuredSymbols(project).includes(name);
  const message = `This configuration still names \`${name}\`, maybe through a file that it imports. Take it out there.`;
  return isHidden ? [{ offset: 0, message }] : mentions;
}

function mentionsInEnvFile(name: string, { text }: Source): Mention[] {
  const assignment = new RegExp(`(?<=^[ \\t]*(?:export[ \\t]+)?)${escapeRegExp(name)}[ \\t]*=`, 'gm');
  return Array.from(text.matchAll(assignment), ({ index }) => ({ offset: index, message: stillSet(name) }));
}

function stillSet(name: string): string {
  return `\`${name}\` is still set here. Take it out once no file uses it.`;
}

function stillAsked(name: string): string {
  return `\`only\` still asks for \`${name}\` here. Take it out of the condition, and delete the files if no build has them now.`;
}

/** The options that all builds share, and those of each build. */
function layersOf({ config }: Project): AllOptions[] {
  return config ? [config.options, ...Object.values(config.options.builds ?? {})] : [];
}

function conditionsOf(project: Project): string[] {
  const conditions = layersOf(project).flatMap(({ only = {} }) => Object.values(only));
  return conditions.filter((condition) => typeof condition === 'string');
}

function keyOf(node: Node): string | undefined {
  if (node.type !== 'ObjectProperty' && node.type !== 'ObjectMethod') return undefined;
  return node.key.type === 'Identifier' && !node.computed ? node.key.name : textOf(node.key);
}

function textOf(node: Node): string | undefined {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]!.value.cooked ?? undefined;
  return node.type === 'StringLiteral' ? node.value : undefined;
}
