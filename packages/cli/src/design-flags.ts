// The options that say which designs a search may choose among, and how sure it must be.
import { readInequality } from '@ritz/expression';
import type { Targets } from '@ritz/model';
import type { Command } from 'commander';
import {
  collect,
  given,
  isNumber,
  parseAssignments,
  parseNumber,
  parsePoint,
  sizeOption,
  targetsOption,
} from './arguments.ts';
import { withRun, type RunFlags } from './run-file.ts';
import { withStudyOptions, type StudyOptions } from './study.ts';

export interface DesignFlags extends RunFlags, StudyOptions {
  readonly subjectTo?: string[];
  readonly range?: string[];
  readonly fixed?: string[];
  readonly forAll?: string[];
  readonly starts?: number;
  readonly global?: boolean;
  readonly gap?: number;
  readonly size?: number;
  readonly targets?: Targets;
}

export function withDesignFlags(command: Command): Command {
  command
    .option(
      '--subject-to <limit>',
      '"EXPRESSION <= MAX", ">= MIN" or "MIN <= EXPRESSION <= MAX"; may be repeated',
      collect,
    )
    .option('--range <name=min:max>', "narrow a parameter's range; may be repeated", collect)
    .option('--fixed <name=number>', 'hold a parameter; may be repeated', collect)
    .option(
      '--for-all <name=min:max>',
      'design for the worst case of an uncertain parameter; may be repeated',
      collect,
    )
    .option('--starts <n>', 'the number of starting points', parseNumber)
    .option('--global', 'search all of the ranges, and prove how good any design can be')
    .option('--gap <share>', 'how close a proof must be (default: 1e-4)', parseNumber)
    .addOption(targetsOption())
    .addOption(sizeOption());
  return withRun(withStudyOptions(command));
}

/** Their part of a request, but for its `run`. */
export function readDesignFlags(flags: DesignFlags): object {
  const { subjectTo, range, fixed, forAll, starts, global, gap, size, targets } = flags;
  const [ranges, uncertain] = [range, forAll].map(
    (own) => own && parseAssignments(own, 'NAME=MIN:MAX, as in k=0.2:0.5', parseRange),
  );
  return given({
    ...{ ranges, starts, global, gap, size, targets },
    subjectTo: subjectTo?.map(readInequality),
    fixed: fixed && parsePoint(fixed),
    forAll: uncertain,
  });
}

/** Either end may be left empty, to keep the model's own. */
function parseRange(text: string): object | undefined {
  const ends = text.split(':');
  if (ends.length !== 2 || !ends.every((end) => end === '' || isNumber(end))) return undefined;
  const [min, max] = ends.map((end) => (end === '' ? undefined : Number(end)));
  return given({ min, max });
}
