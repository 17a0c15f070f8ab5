import { QueryOptions } from '@ritz/model';
import { TrainingOptions } from '@ritz/problem/document';
import { Command } from 'commander';
import { expect, it } from 'vitest';
import { parsePoint, withQueryOptions } from '../src/arguments.ts';
import { addTrainCommand } from '../src/commands/train.ts';

it('reads a point', () => {
  expect(parsePoint(['k=0.5', 'μ=-1E-3', 'n=.25'])).toEqual({ k: 0.5, μ: -0.001, n: 0.25 });
});

it.each(['k', 'k=', '=1', 'k=0,5', 'k=0x10', 'k=Infinity', 'k=1e999', 'k=true'])(
  'refuses %s',
  (word) => {
    expect(() => parsePoint([word])).toThrow(`"${word}" is not of the form NAME=NUMBER`);
  },
);

it('refuses a parameter that is given twice', () => {
  expect(() => parsePoint(['k=1', 'k=2'])).toThrow('"k" is given twice');
});

it('has a flag for every option of training and of a query', () => {
  const flags = (command) => command.options.map((option) => option.attributeName());
  const program = new Command();
  addTrainCommand(program);
  const keys = ({ properties }) => expect.arrayContaining(Object.keys(properties));
  expect(flags(program.commands[0])).toEqual(keys(TrainingOptions));
  expect(flags(withQueryOptions(new Command()))).toEqual(keys(QueryOptions));
});

it('reads a target for each misfit', () => {
  const words = ['--targets', 'a:k=1, m=2', '--targets', 'b:k=3'];
  const { targets } = withQueryOptions(new Command()).parse(words, { from: 'user' }).opts();
  expect(targets).toEqual({ a: { k: 1, m: 2 }, b: { k: 3 } });
});
