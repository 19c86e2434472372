import * as z from 'zod';
import { limitSchema, type NamedKeys, specSchemaOf, structureSchemaOf } from '../src/spec/schema.ts';

/** The spec's JSON Schema, for editors. It has the keys and units; the checks between keys are the reader's alone. */
export function specJsonSchema(families: NamedKeys[]): object {
  const specSchema = specSchemaOf(families);
  const schemaOf = (schema: z.ZodType): z.core.JSONSchema.BaseSchema =>
    z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });
  const { $schema, ...spec } = schemaOf(specSchema);
  const { $schema: _, ...limit } = schemaOf(limitSchema);
  const limits = { $ref: '#/definitions/limits' };
  const structure = {
    ...schemaOf(structureSchemaOf(families)),
    $schema: undefined,
    description: specSchema.shape.structure.description,
    patternProperties: { '\\.': limits },
    additionalProperties: { allOf: [{ type: 'object' }, limits] },
  };
  return {
    $schema,
    title: 'cofire spec',
    ...spec,
    anyOf: [
      { properties: { response: withOneOf('returnLoss', 'ripple', 'vswr', 'band') } },
      { required: ['accept'], properties: { accept: withOneOf('returnLoss', 'vswr') } },
    ],
    properties: { ...spec.properties, structure },
    definitions: { limits: { anyOf: [limit, { type: 'object', additionalProperties: limits }] } },
  };
}

const withOneOf = (...keys: string[]): object => ({ type: 'object', oneOf: keys.map((key) => ({ required: [key] })) });
