import { isOpen } from '../boundaries.ts';
import type { Model } from '../model.ts';
import type { DesignRules } from '../process.ts';
import { bodyFaults, contactFaults, unsupportedFaults } from './bodies.ts';
import { groundFaults, sideFaults } from './boundaries.ts';
import { portFaults } from './ports.ts';
import { surveyOf } from './survey.ts';

/**
 * A solve supplies what no fabrication file holds: its boundaries, whatever lies behind its ports' planes, and the bodies.
 * This gives each place where the response would rest on one of those, with the fix. With none, what is solved is the part.
 */
export function standInsOf(model: Model, rules: DesignRules, topFrequency: number): string[] {
  const survey = surveyOf(model, rules, topFrequency);
  // An open part has no boundary that stands in for anything.
  if (isOpen(model)) return portFaults(survey);
  return [bodyFaults, contactFaults, unsupportedFaults, groundFaults, sideFaults, portFaults].flatMap((faultsOf) =>
    faultsOf(survey),
  );
}
