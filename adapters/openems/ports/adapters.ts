import type { Port } from '../../../geometry/model.ts';
import { coaxAdapter } from './coax.ts';
import { lumpedAdapter } from './lumped.ts';
import { planarAdapter } from './planar.ts';
import type { PortAdapter } from './port.ts';
import { striplineAdapter } from './stripline.ts';
import { waveguideAdapter } from './waveguide.ts';

export function adapterFor(port: Port, index: number): PortAdapter {
  const name = `port${index + 1}`;
  switch (port.kind) {
    case 'stripline':
    case 'board':
      return striplineAdapter(port, name);
    case 'microstrip':
    case 'coplanar':
      return planarAdapter(port, name);
    case 'lumped':
      return lumpedAdapter(port, name);
    case 'coax':
      return coaxAdapter(port, name);
    case 'waveguide':
      return waveguideAdapter(port, name);
  }
}
