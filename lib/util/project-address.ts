// Where the project is published. The one setting is `repository` in package.json.
import manifest from '../../package.json' with {type: 'json'};
import {Refusal} from './errors.js';

export type ProjectAddress = {
  url: string;
  /** OWNER/NAME on GitHub. Absent for the placeholder. */
  slug?: string;
  /** Without a tag. */
  image: string;
};

const placeholderImage = 'registry.example/capsule-gitops';

/** Whether this is the image that the manual and an unpublished build name, whatever its tag. */
export function isPlaceholderImage(image: string): boolean {
  return image.split(/[:@]/)[0] === placeholderImage;
}

/** GITHUB_REPOSITORY wins, so that a fork's release names the fork. */
export function addressOf(env: NodeJS.ProcessEnv, repository: string = manifest.repository): ProjectAddress {
  const given = env['GITHUB_REPOSITORY'] || repository;
  // Nobody can register a name under .example, so the placeholder never leads to a stranger's files.
  if (/^https:\/\/[^/]+\.example\//.test(given)) return {url: given, image: placeholderImage};

  const slug = /^(?:github:|(?:git\+)?https:\/\/github\.com\/)?([\w-]+\/[\w.-]+?)(?:\.git)?$/.exec(
    given,
  )?.[1];
  if (!slug) {
    throw new Refusal(
      `"${given}" is no repository on GitHub`,
      'set `repository` in package.json to https://github.com/OWNER/NAME, or GITHUB_REPOSITORY to OWNER/NAME',
    );
  }
  return {url: `https://github.com/${slug}`, slug, image: `ghcr.io/${slug.toLowerCase()}`};
}
