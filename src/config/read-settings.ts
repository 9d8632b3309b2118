import { isAbsolute, relative, resolve, sep } from 'node:path';
import { inspect } from 'node:util';
import { distinct } from '../support/distinct.js';
import { InputError, messageOf } from '../support/errors.js';
import { requireKnownKeys } from '../support/suggest.js';
import type { Settings } from './run-options.js';
import { type Setting, type SettingKey, SETTINGS } from './settings.js';

/** Also ends the walk through an object that holds itself. */
const MOST_DEPTH = 8;

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';

/** What a value must be, in words and as a test. */
const KINDS: Record<Setting['kind'], [string, (value: unknown) => boolean]> = {
  text: ['text', isText],
  number: ['a number', (value) => typeof value === 'number'],
  switch: ['true or false', (value) => typeof value === 'boolean'],
  pattern: ['a regular expression or text', (value) => value instanceof RegExp || isText(value)],
  list: ['a list of texts, in [ ]', (value) => Array.isArray(value) && value.every(isText)],
  textOrOff: ['text or false', (value) => value === false || isText(value)],
  capabilities: [
    "an object of JSON values, each named with its prefix, such as { 'appium:noReset': true }",
    (value) => isObject(value) && Object.keys(value).every((name) => /^[^:]+:./.test(name)) && isJson(value),
  ],
};

export interface Source {
  settings: unknown;
  /** For errors, such as the file's name. */
  where: string;
  /** What its paths are relative to. */
  folder: string;
}

export type GivenSetting = [key: SettingKey, value: unknown];

/** Checks and parses what a source gives. An empty list gives nothing. */
export function readSettings(source: Source, keys = Object.keys(SETTINGS)): GivenSetting[] {
  const given = flatten(source);
  requireKnownKeys(given, keys, source.where);
  return (Object.entries(given) as GivenSetting[])
    .filter(([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0))
    .map(([key, value]) => {
      try {
        return [key, parse(value, SETTINGS[key], source.folder)];
      } catch (error) {
        // Capabilities may hold a farm's credentials.
        const shown = key === 'capabilities' ? 'wrong' : inspect(value);
        throw new InputError(`In ${source.where}, ${key} is ${shown}. ${messageOf(error)}`);
      }
    });
}

/** Of two values for one key, the later wins. */
export function joinSettings(given: GivenSetting[]): Settings {
  const settings: Record<string, unknown> = {};
  for (const [key, value] of given) {
    const [name = '', inner] = key.split('.');
    settings[name] = inner === undefined ? value : { ...(settings[name] as object), [inner]: value };
  }
  return settings;
}

function flatten({ settings, where }: Source): Record<string, unknown> {
  if (!isObject(settings)) throw new InputError(`${where} must be an object, such as { devices: ['host'] }.`);
  const known = Object.keys(SETTINGS);
  const groups = distinct(known.flatMap((key) => key.split('.').slice(0, -1)));
  const entries = Object.entries(settings).flatMap(([name, value]): [string, unknown][] => {
    if (isObject(value) && !known.includes(name)) {
      requireKnownKeys({ [name]: value }, groups, where);
      return Object.entries(value).map(([key, inner]) => [`${name}.${key}`, inner]);
    }
    if (!groups.includes(name)) return [[name, value]];
    if (value === undefined) return [];
    const keys = Object.keys(SETTINGS)
      .filter((key) => key.startsWith(`${name}.`))
      .map((key) => key.slice(name.length + 1));
    throw new InputError(`In ${where}, ${name} must be an object, with any of these keys: ${keys.join(', ')}.`);
  });
  return Object.fromEntries(entries);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** A key with no value is allowed, as it comes from a variable that is not set. */
function isJson(value: unknown, depth = 0): boolean {
  if (!isObject(value) && !Array.isArray(value)) {
    return value === null || Number.isFinite(value) || ['string', 'boolean', 'undefined'].includes(typeof value);
  }
  return depth < MOST_DEPTH && Object.values(value).every((inner) => isJson(inner, depth + 1));
}

function parse(value: unknown, { kind, isPath, parse: parseWord }: Setting, folder: string): unknown {
  const [wanted, fits] = KINDS[kind];
  if (!fits(value)) throw new Error(`Give ${wanted}.`);
  if (isObject(value) || typeof value === 'boolean' || (typeof value === 'number' && !parseWord)) return value;
  // A pattern that has been used with g or y starts its next test where the last one ended.
  if (value instanceof RegExp) return new RegExp(value, value.flags.replace(/[gy]/g, ''));
  const texts = [value].flat().map(String);
  if (texts.some((text) => text.includes('\uFFFD'))) throw new Error('Save the file as UTF-8.');
  const words = isPath ? texts.map((text) => fromWorkingFolder(text, folder)) : texts;
  if (parseWord) return words.reduce<unknown>((earlier, word) => parseWord(word, earlier as never), undefined);
  return kind === 'list' ? words : words[0];
}

/** As it would be typed, so that a run's selection reads the same on every machine. */
function fromWorkingFolder(path: string, folder: string): string {
  return isAbsolute(path) ? path : relative('.', resolve(folder, path)).replaceAll(sep, '/') || '.';
}
