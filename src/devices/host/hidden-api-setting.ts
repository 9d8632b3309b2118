const DISABLED = '0';

/** The policy that a new process gets from the settings, which are keyed by `namespace/name`. Empty for the default. */
export function hiddenApiSetting(settings: Map<string, string>, apiLevel: number, targetSdk: number): string {
  if (apiLevel < 28) return DISABLED;
  const suffix = apiLevel > 28 ? '' : targetSdk < 28 ? '_pre_p_apps' : '_p_apps';
  return settings.get(`global/hidden_api_policy${suffix}`) ?? '';
}
