import type { Actor } from '../../permissions/subjects/actor';
import { ALL } from '../../permissions/subjects/subjects';

/** Stands in for what no player does. It has only the rules that are for everyone, and is a visitor everywhere. */
export const ANYONE: Actor = { groups: [ALL] };
