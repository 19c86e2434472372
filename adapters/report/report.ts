import { artworkOf } from '../../geometry/layout/artwork.ts';
import { type Design, judgedOf, type Outcome } from '../../src/design/outcome.ts';
import { KIND } from '../../src/spec/kinds.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { orderOf } from '../../src/synthesis/circuit.ts';
import { plural } from '../../src/text/suggestions.ts';
import type { RunFacts } from '../solver/counts.ts';
import { convergencePlot, groupDelayPlot, lossPlot, responsePlot, widePlot } from './charts.ts';
import { drawHousing, hasHousing } from './drawing/housing.ts';
import { drawPart } from './drawing/part.ts';
import { fileLinks } from './file-links.ts';
import { marginSection } from './margins.ts';
import { type Content, markup } from './markup.ts';
import { figure, page, paragraph, section, table, withContents } from './page.ts';
import { processTable } from './process.ts';
import { describeDensity, describeOddModes, describeOtherSinking, describeSize, describeYield } from './sentences.ts';
import { smithChart } from './smith-chart.ts';
import { layerTable } from './stackup.ts';
import { bodyTable, candidateTable, circuitTable, dimensionTable, historyTable, partSize, trimmed } from './tables.ts';
import { headlineOf, roundedDown, verdict } from './verdict.ts';
import { viewerSections } from './viewer/viewer.ts';

/** One HTML page that needs no other file and no network. It links to the `files` of its run. */
export function renderReport(outcome: Outcome, run?: RunFacts & { toolVersion: string }, files: string[] = []): string {
  const { spec, design, history, bare } = outcome;
  const response = responsePlot(outcome);
  const portNotes = design?.response.portNotes?.map((note, i) => paragraph(`Port ${i + 1}: ${note}`));
  const sections = [
    response &&
      section(
        'Response',
        figure(response),
        markup`<p class="aside on-screen">Point at a chart to read it, drag to zoom, and double-click to reset.</p>`,
        portNotes,
        bare && paragraph(`The bare connector, straight into a plain line, gives ${bare.returnLossDb.toFixed(1)} dB.`),
      ),
    marginSection(outcome),
    design &&
      KIND[spec.kind].hasPassband &&
      section(
        'Delay and match',
        figure(groupDelayPlot(outcome, design.response)),
        markup`<figure>${smithChart(judgedOf(design), spec.response.passband, spec.accept.returnLoss)}</figure>`,
        paragraph('S11, bold in the passband. The dashed circle is the pass line.'),
      ),
    outcome.candidates &&
      section(
        'Candidates',
        paragraph('In the order of trial. Sizes and losses are from formulas.'),
        table(candidateTable(outcome.candidates)),
      ),
    circuitSection(outcome),
    history.length > 0 &&
      section(
        'Convergence',
        figure(convergencePlot(outcome)),
        markup`<details><summary>Each solve and its stage</summary>${table(historyTable(history))}</details>`,
      ),
    design && [analysisSections(spec, design), geometrySections(design)],
    processSection(outcome),
    design && viewerSections(design.model),
    run && runSection(run, run.toolVersion),
  ];
  return page(`${spec.name}: ${headlineOf(outcome)}`, [
    markup`<h1>${spec.name}</h1><p class="aside">${summary(outcome)}</p>`,
    verdict(outcome),
    fileLinks(files),
    withContents(sections),
  ]);
}

const gigahertz = (frequency: number): string => trimmed(frequency / 1e9, 4);

function summary({ spec, target, design }: Outcome): string {
  const order = target?.circuit ? orderOf(target.circuit) : spec.response.order;
  const facts = [
    KIND[spec.kind].hasCircuit ? `${spec.structure.family} ${spec.kind}` : spec.kind.replace('-', ' '),
    order && `order ${order}`,
    `${spec.response.passband.map(gigahertz).join(' to ')} GHz`,
    design && plural(design.model.stack.thicknesses.length, 'layer'),
    design && describeSize(partSize(design.model).map((size) => size * 1e3)),
    design && KIND[spec.kind].hasPassband && `return loss ${roundedDown(design.returnLossDb)} dB`,
    design?.lossy && `insertion loss ${design.lossy.worstLossDb.toFixed(2)} dB`,
  ];
  return facts.filter(Boolean).join(' · ');
}

function circuitSection({ target, design }: Outcome): Content {
  if (!target?.circuit) return undefined;
  const extracted = design?.extracted;
  return section(
    'Circuit',
    extracted &&
      paragraph(
        `The extracted circuit fits the simulated response within ${(100 * extracted.fitError).toFixed(2)}% rms.`,
      ),
    table(circuitTable(target.circuit, extracted?.circuit)),
  );
}

function analysisSections(
  spec: Spec,
  { response, lossy, wide, oddModes, otherSinking, yield: share }: Design,
): Content {
  const spurious = wide?.firstSpurious;
  return [
    lossy &&
      section(
        'Insertion loss',
        paragraph(
          `${lossy.centerLossDb.toFixed(2)} dB at the centre, and ${lossy.worstLossDb.toFixed(2)} dB at worst in the passband.`,
        ),
        figure(lossPlot(spec, { response, ...lossy })),
      ),
    wide &&
      section(
        'Spurious responses',
        paragraph(
          spurious === undefined
            ? `None up to ${trimmed(((wide.response ?? response).frequencies.at(-1) ?? 0) / 1e9, 2)} GHz, where the sweep ends.`
            : `The first is at ${trimmed(spurious / 1e9, 2)} GHz.`,
        ),
        figure(widePlot(spec, { response, ...wide })),
      ),
    (share || otherSinking || oddModes) &&
      section(
        'As built',
        share && paragraph(describeYield(share)),
        otherSinking && paragraph(describeOtherSinking(otherSinking)),
        oddModes && paragraph(describeOddModes(oddModes.frequencies.map((frequency) => frequency / 1e9))),
      ),
  ];
}

function geometrySections(design: Design): Content {
  const { model } = design;
  const choices = Object.entries(design.choices).map(([name, value]) => [name, String(value)]);
  return [
    section(
      'Dimensions',
      markup`<figure>${drawPart(design)}</figure>`,
      markup`<div class="row">${table(dimensionTable(design))}${choices.length > 0 && table([['Choice', 'Value'], ...choices])}</div>`,
    ),
    hasHousing(model) &&
      section(
        'Housing',
        paragraph('These bodies are simulated with the part, but not co-fired. A later body replaces an earlier one.'),
        markup`<figure>${drawHousing(model)}</figure>`,
        table(bodyTable(model.bodies ?? [])),
      ),
  ];
}

function processSection(outcome: Outcome): Content {
  const [process, model] = [outcome.spec.process, outcome.design?.model];
  if (!process && !model) return undefined;
  return section(
    'Stack-up',
    process?.tape && paragraph(`Tape: ${process.tape}.`),
    process?.typical.length
      ? paragraph('Values marked typical did not come from the spec. Confirm them with the foundry.')
      : undefined,
    process && table(processTable(process)),
    model && paragraph(describeDensity(artworkOf(model))),
    model &&
      markup`<details><summary>The stack of ${plural(model.stack.thicknesses.length, 'layer')}</summary>${table(layerTable(model))}</details>`,
  );
}

/** What the run cost and what made it. */
function runSection({ solverRuns, wallSeconds, solverSeconds, solverVersion }: RunFacts, toolVersion: string): Content {
  const facts = [
    `${solverRuns.total} solver runs: ${solverRuns.wholeStructure} of the whole structure, ${solverRuns.cached} from the cache`,
    `${Math.round(wallSeconds)} s from start to end`,
    `${Math.round(solverSeconds)} s in the solver, summed over its processes`,
    `cofire: ${toolVersion}`,
    `solver: ${solverVersion}`,
  ];
  return section('Run', markup`<ul>${facts.map((fact) => markup`<li>${fact}</li>`)}</ul>`);
}
