package dev.droidproof.host.media;

/** One compressed sample of a track, with its times in microseconds from the start of the clip. */
record Packet(int track, long timeUs, long durationUs, byte[] data) {}
