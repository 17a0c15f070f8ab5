// An FMI 2.0 unit for co-simulation: the same C code for every model, and this model's numbers.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { FmuRequest, ModelSummary } from '@ritz/model';
import { freeze } from '@ritz/studies';
import type * as Fflate from 'fflate';
import type { OpenModel } from './open-model.ts';

/** Beside src/, and beside the built lib/. The build adds binaries/ if the machine has a compiler. */
const CODE = new URL('../fmu/', import.meta.url);
/** So that one request always gives the same bytes. */
const DATE = new Date(2000, 0, 1);

export function exportFmu({ summary, answers }: OpenModel, request: FmuRequest): Uint8Array {
  const frozen = freeze(answers, request);
  const numbers = new Uint8Array(frozen.numbers.buffer);
  const guid = createHash('sha256').update(numbers).digest('hex').slice(0, 32);
  const read = (path: string): Uint8Array => readFileSync(new URL(path, CODE));
  const within = (folder: string): string[] => {
    const url = new URL(folder, CODE);
    return existsSync(url) ? readdirSync(url).map((name) => `${folder}/${name}`) : [];
  };
  const files = {
    'modelDescription.xml': Buffer.from(description(summary, frozen, guid, request)),
    'resources/model.bin': numbers,
    'sources/ritz.c': read('ritz.c'),
    'sources/recurrence.c': read('recurrence.c'),
    ...Object.fromEntries(
      within('binaries')
        .flatMap(within)
        .map((path) => [path, read(path)]),
    ),
  };
  // Every other query would pay for loading it.
  const { zipSync } = createRequire(import.meta.url)('fflate') as typeof Fflate;
  return zipSync(files, { mtime: DATE, level: 1 });
}

/** Those of some outputs that a unit could not carry. */
export function missingFrom(unit: Uint8Array, outputs: readonly string[]): string[] {
  const { unzipSync } = createRequire(import.meta.url)('fflate') as typeof Fflate;
  const [text] = Object.values(unzipSync(unit, { filter: ({ name }) => name.endsWith('.xml') }));
  return outputs.filter((name) => !Buffer.from(text).includes(` name="${name}.bound"`));
}

function attribute(name: string, text = ''): string {
  const escaped = text
    .replace(/\p{C}/gu, ' ')
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return text === '' ? '' : ` ${name}="${escaped}"`;
}

/** Names hold only letters, digits, dots, dashes and underscores, so none needs an escape. */
function description(
  model: ModelSummary,
  frozen: ReturnType<typeof freeze>,
  guid: string,
  request: FmuRequest,
): string {
  const { parameters } = model;
  const { inputs, point, step } = frozen;
  const constants = [...parameters.keys()].filter((k) => !inputs.includes(k));
  const outputs = frozen.outputs.flatMap((k) => {
    const name = model.outputs[k];
    const { unit, description } = model.outputDetails?.[name] ?? {};
    return [
      { name, unit, description },
      { name: `${name}.bound`, unit: undefined, description: undefined },
    ];
  });
  const missing = (request.outputs ?? model.outputs).filter(
    (name) => !frozen.outputs.includes(model.outputs.indexOf(name)),
  );
  const note =
    missing.length > 0 ? ` Left out, as it cannot carry them: ${missing.join(', ')}.` : '';
  const all = [
    ...inputs.map((k) => ({
      ...parameters[k],
      kind: 'causality="input"',
      values: ` start="${point[k]}" min="${parameters[k].min}" max="${parameters[k].max}"`,
    })),
    ...constants.map((k) => ({
      ...parameters[k],
      kind: 'variability="constant" initial="exact"',
      values: ` start="${point[k]}"`,
    })),
    ...outputs.map((output) => ({ ...output, kind: 'causality="output"', values: '' })),
  ];
  const variables = all.map(
    ({ name, kind, values, unit, description }, k) =>
      `    <ScalarVariable name="${name}" valueReference="${k}" ${kind}${attribute('description', description)}>` +
      `<Real${values}${attribute('unit', unit)}/></ScalarVariable>`,
  );
  const units = [...new Set(all.flatMap(({ unit }) => unit || []))].map(
    (unit) => `<Unit${attribute('name', unit)}/>`,
  );
  const unknowns = (more: string): string =>
    outputs
      .map((_, k) => `      <Unknown index="${1 + parameters.length + k}"${more}/>`)
      .join('\n');
  return `<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="${model.name}" guid="${guid}" generationTool="Ritz"
    description="Model ${model.id}, in steps of ${step}. Its bounds: ${model.guarantee}.${note}">
  <CoSimulation modelIdentifier="ritz" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true">
    <SourceFiles><File name="ritz.c"/></SourceFiles>
  </CoSimulation>${units.length > 0 ? `\n  <UnitDefinitions>${units.join('')}</UnitDefinitions>` : ''}
  <DefaultExperiment startTime="0" stopTime="${1000 * step}" stepSize="${step}"/>
  <ModelVariables>
${variables.join('\n')}
  </ModelVariables>
  <ModelStructure>
    <Outputs>
${unknowns(' dependencies=""')}
    </Outputs>
    <InitialUnknowns>
${unknowns('')}
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
`;
}
