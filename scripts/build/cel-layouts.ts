import type {Plugin} from 'esbuild';
import {celLayouts} from '../../lib/compiler/policies/cel-layout-cache.js';
import {mutatingPolicies, validatingPolicies} from '../../lib/compiler/policies/registry.js';
import {renderMutatingPolicy, renderValidatingPolicy} from '../../lib/compiler/policies/render-policy.js';

/** Bundles the cache of CEL layouts as it is after every policy has been rendered. */
export const filledCelLayouts: Plugin = {
  name: 'filled-cel-layouts',
  setup(build) {
    build.onLoad({filter: /cel-layout-cache\.ts$/}, () => {
      [false, true].flatMap(validatingPolicies).forEach(renderValidatingPolicy);
      mutatingPolicies.forEach(renderMutatingPolicy);
      return {contents: `export const celLayouts = new Map(${JSON.stringify([...celLayouts])});`};
    });
  },
};
