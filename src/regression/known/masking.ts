// Puts wildcards for what changes from run to run. In doubt a value stays: a run that fails is seen, and one that passes is not.

import { isMissedLimit } from './failure-lines.js';
import { ANY_NUMBER, ANY_TEXT, fits, literally, NUMBER } from './wildcards.js';

const LONGEST_KEPT = 300;
const KEPT_AT_THE_END = 80;

type Rule = [found: RegExp, replacement: string];

/** Not a part of a name, such as H264, MF-11 or onError2. */
const ALONE = String.raw`(?<![\w.#-])${NUMBER}`;
const UNITS = 'ns|[uµμ]s|ms|s|secs?|(?:milli|micro|nano)?seconds?|min|minutes?|fps|Hz|dB|px|[kKMG]i?B';
const TALLIES = '(?:(?:dropped|janky|late|slow|video|UI) )?(?:frames?|pixels?|playbacks?|samples?|times|dropped)';
const NAMES = 'port|[ptu]?id|fd|descriptor|seed|handle|session|process|thread|time(?:stamp)?';
const MEASURES = 'frames?|dropped|took|elapsed|duration|position';
const LABEL_ENDINGS = 'Ms|Us|Ns|Millis|Nanos|Time|Duration|Position|Frames|Port|Seed|SessionId';
const TO_VALUE = String.raw`["')]?(?: is| was| of)?[ :=#]{1,3}`;
const BEFORE_CODE = String.raw`(?:code|error|errno|status|what|extra)${TO_VALUE}|on(?:Error|Info)\((?:-?\d{1,10}, ?)?`;
const PATH_PART = String.raw`[^\s/\\"'<>()[\],;:*]`;

const rule = (source: string, replacement: string, flags = ''): Rule => [new RegExp(source, `g${flags}`), replacement];

const IN_EVERY_LINE: Rule[] = [
  rule(String.raw`\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b`, ANY_TEXT, 'i'),
  rule(String.raw`\b(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?`, ANY_TEXT),
  rule(String.raw`\b\d{8}-\d{6}-[\da-f]{4}\b`, ANY_TEXT),
  rule(String.raw`\b\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?\b`, ANY_TEXT),
  rule(String.raw`(?<=\blocalhost:|\]:|\bemulator-|//[\w.-]{1,99}:|\.(?:java|kt|[cm]?[jt]s):)\d+\b`, ANY_NUMBER),
  rule(String.raw`(?<=\.[cm]?[jt]s:<n>:)\d+\b`, ANY_NUMBER),
  // An absolute path keeps its last part, unless that has a digit and so may be made up.
  rule(
    String.raw`(?<=^|[\s"'(=[])(?:file:/{0,2}|[A-Z]:)?(?:[/\\]{1,2}${PATH_PART}+(?: ${PATH_PART}+){0,3}(?=[/\\]))+[/\\]{1,2}(?:(?=${PATH_PART}*\d${PATH_PART}*\.|[^\s.]*\d(?<!\.\w*))${PATH_PART}*[^\s/\\"'<>()[\],;:*.])?`,
    ANY_TEXT,
  ),
  // Error codes and colours have up to eight hex digits, so such a number is an address only where it says so.
  rule(String.raw`\b0x[\da-f]{9,}\b|(?<=\b(?:addr|address|pc|at|pointer|seed)[ :=]{1,2})0x[\da-f]+\b`, ANY_TEXT, 'i'),
  rule(String.raw`(?<=[\w;]@|\w\{)[\da-f]{5,8}\b|\b(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{12,}\b`, ANY_TEXT),
  rule(
    String.raw`(?<=\b(?:id|session|token|seed)["']?[ :=]{1,2}["']?)(?=[\w-]*\d)(?=[\w-]*[a-z])[\w-]{6,}`,
    ANY_TEXT,
    'i',
  ),
  rule(String.raw`(?<=pixels differ, within )\d+x\d+ at \d+,\d+`, ANY_TEXT),
  rule(String.raw`(?<=\bframes )\d+(?:, \d+)+`, ANY_TEXT),
  rule(String.raw`${ALONE}(?=(?: of (?:the )?${NUMBER})?(?: ?%| ?(?:${UNITS})\b| ${TALLIES}\b))`, ANY_NUMBER),
  rule(String.raw`(?<=\b(?:${NAMES})${TO_VALUE})${NUMBER}(?!\w)`, ANY_NUMBER, 'i'),
  rule(String.raw`(?<=(?:[a-z\d](?:${LABEL_ENDINGS})|Percent)${TO_VALUE})${NUMBER}(?!\w)`, ANY_NUMBER),
  // Clocks, and fractions that nobody typed.
  rule(String.raw`(?<![\w.#-])(?:\d{12,18}|1\d{18}|-?\d+\.\d{4,}(?:e[+-]?\d+)?)(?![\w]|\.\d)`, ANY_NUMBER),
];

/** Outside the values of an assertion, fractions and long numbers are measured or made up. Codes are short, negative or named. */
const IN_PROSE: Rule[] = [
  rule(String.raw`(?<=\b(?:${MEASURES})${TO_VALUE})${NUMBER}(?!\w)`, ANY_NUMBER, 'i'),
  rule(String.raw`(?<![\w.#-]|${BEFORE_CODE})(?:-?\d+\.\d+|\d{5,})(?!\w|\.\d)`, ANY_NUMBER, 'i'),
];
const EVERY_NUMBER: Rule[] = [rule(String.raw`${ALONE}(?=n?\b)`, ANY_NUMBER)];
const MISS: Rule[] = [rule(String.raw`(?<=: |but should be at (?:most|least) )${NUMBER}`, ANY_NUMBER)];

const VALUE = /^(?:Expected|Received)(?: \w+)?: |^[-+] | [!=]== /;
const MATCHER = /\bexpect\(\w+\)\.[\w.]+\(/;
const BY_SIZE = /\.toBe(?:Less|Greater|Close)/;
/** A limit such as 0.5 or 200 tells one assertion from the next. One with more digits was probably worked out. */
const TYPED_LIMIT = /^Expected: (?:not )?(?:[<>]=? )?-?(?:0\.0*)?\d(?:\.?\d)?0*$|^Expected (?:precision|difference): /;

/** A pattern for each of a failure's lines. */
export function masked(lines: readonly string[]): string[] {
  let isBySize = false;
  return lines.map((line) => {
    if (MATCHER.test(line)) isBySize = BY_SIZE.test(line);
    const isValue = VALUE.test(line);
    if (isBySize && TYPED_LIMIT.test(line)) return line;
    const more = isMissedLimit(line) ? [...MISS, ...IN_PROSE] : !isValue ? IN_PROSE : isBySize ? EVERY_NUMBER : [];
    const pattern = [...IN_EVERY_LINE, ...more].reduce((text, [found, by]) => text.replace(found, by), literally(line));
    const sound = shortened(fits(pattern, line) ? pattern : literally(line));
    // Alone, a star would stand for any number of lines.
    return sound === ANY_TEXT ? ANY_TEXT.repeat(2) : sound;
  });
}

function shortened(pattern: string): string {
  const units = pattern.match(/<[n*]>|[^]/gu) ?? [];
  if (units.length <= LONGEST_KEPT) return pattern;
  return [...units.slice(0, LONGEST_KEPT - KEPT_AT_THE_END - 1), ANY_TEXT, ...units.slice(-KEPT_AT_THE_END)].join('');
}
