// Loaded into Appium, which imports its driver by a plain path. Node reads that as a URL, in which #, ? and % are syntax.
import { register, type ResolveHook } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

export const resolve: ResolveHook = (specifier, context, next) =>
  next(specifier.startsWith('/') ? pathToFileURL(specifier).href : specifier, context);

if (isMainThread) register(import.meta.url);
