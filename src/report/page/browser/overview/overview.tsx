import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Select } from '../parts/controls.js';
import { useReport } from '../report.js';
import { CapturesCard } from './captures-card.js';
import { UiFramesCard, VideoCard } from './frame-cards.js';
import { type Highlights, isEmpty, onProfile } from './highlights.js';
import { SoundCard } from './sound-card.js';

export function overviewTitle({ playbacks, timelines, recordings, captures }: Highlights): string {
  if (recordings.length === 0) return 'Frames and pictures';
  return playbacks.length + timelines.length + captures.length > 0 ? 'Frames, sound and pictures' : 'Sound';
}

/** What the devices showed and played: video frames, UI frames, sound and pictures. */
export function Overview({ all }: { all: Highlights }): JSX.Element {
  const { profiles } = useReport();
  const [profile, setProfile] = useState('');
  const highlights = useMemo(() => (profile ? onProfile(all, profile) : all), [all, profile]);
  const { playbacks, timelines, recordings, captures } = highlights;
  const subject = overviewTitle(all).toLowerCase();
  return (
    <>
      {profiles.length > 1 && (
        <Select
          label={`Profile of ${subject}`}
          all="All profiles"
          options={profiles}
          value={profile}
          set={setProfile}
        />
      )}
      <div class="overview">
        {playbacks.length > 0 && <VideoCard playbacks={playbacks} />}
        {timelines.length > 0 && <UiFramesCard timelines={timelines} />}
        {recordings.length > 0 && <SoundCard recordings={recordings} />}
        {captures.length > 0 && <CapturesCard captures={captures} />}
        {isEmpty(highlights) && <p class="card nothing">This profile has no {subject.replace(' and ', ' or ')}.</p>}
      </div>
    </>
  );
}
