import { readdirSync } from 'node:fs';
import type { Recipe, Recipes } from './recipe.js';

const FOLDER = new URL('recipes/', import.meta.url);

/** The recipes of every file in recipes/, by the name of the clip. */
export async function loadRecipes(): Promise<Map<string, Recipe>> {
  const all = new Map<string, Recipe>();
  for (const file of readdirSync(FOLDER).filter((name) => name.endsWith('.ts'))) {
    const { recipes } = (await import(new URL(file, FOLDER).href)) as { recipes: Recipes };
    for (const [clip, recipe] of Object.entries(recipes)) {
      if (all.has(clip)) throw new Error(`${clip} has two recipes. Rename the one in ${file}.`);
      all.set(clip, recipe);
    }
  }
  return all;
}
