import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Select } from '../parts/controls.js';
import { type Report, useReport } from '../report.js';
import { CapturesCard } from './captures-card.js';
import { UiFramesCard, VideoCard } from './frame-cards.js';
import { capturesOf, playbacksOf, timelinesOf } from './highlights.js';

export function hasOverview({ run: { checks } }: Report): boolean {
  return [playbacksOf, capturesOf, timelinesOf].some((find) => find(checks).length > 0);
}

/** What the devices showed: video frames, UI frames and pictures. */
export function Overview(): JSX.Element {
  const { run, profiles } = useReport();
  const [profile, setProfile] = useState('');
  const [playbacks, timelines, captures] = useMemo(() => {
    const checks = run.checks.filter((check) => !profile || check.profile === profile);
    return [playbacksOf(checks), timelinesOf(checks), capturesOf(checks)] as const;
  }, [run, profile]);
  return (
    <>
      {profiles.length > 1 && (
        <Select
          label="Profile of frames and pictures"
          all="All profiles"
          options={profiles}
          value={profile}
          set={setProfile}
        />
      )}
      <div class="overview">
        {playbacks.length > 0 && <VideoCard playbacks={playbacks} />}
        {timelines.length > 0 && <UiFramesCard timelines={timelines} />}
        {captures.length > 0 && <CapturesCard captures={captures} />}
        {playbacks.length + timelines.length + captures.length === 0 && (
          <p class="card nothing">This profile has no frames or pictures.</p>
        )}
      </div>
    </>
  );
}
