import {authorization} from './authorizer.js';
import {conversions} from './conversions.js';
import {formats} from './formats.js';
import {interpolation} from './interpolation.js';
import {lists} from './lists.js';
import {network} from './network.js';
import {operators} from './operators.js';
import {optionals} from './optionals.js';
import type {Overload} from './overload.js';
import {quantity} from './quantity.js';
import {regex} from './regex.js';
import {semver} from './semver.js';
import {strings} from './strings.js';
import {time} from './time.js';
import {url} from './url.js';

const libraries = [
  operators,
  conversions,
  optionals,
  time,
  lists,
  strings,
  interpolation,
  regex,
  quantity,
  url,
  network,
  formats,
  semver,
  authorization,
];

/** Every operator and function, by name. */
export const functions = new Map<string, Overload[]>();
for (const each of libraries.flat()) functions.set(each.name, [...(functions.get(each.name) ?? []), each]);
