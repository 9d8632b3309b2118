<?xml version="1.0" encoding="UTF-8"?>
<!-- FFmpeg's GPL build, for its HEVC encoder. Only the making of clips fetches it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.droidproof</groupId>
  <artifactId>clips</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>ffmpeg</artifactId>
      <!-- scripts/ffmpeg.ts gives both, as the host device has them. -->
      <version>${ffmpeg}</version>
      <classifier>${platform}-gpl</classifier>
    </dependency>
  </dependencies>
</project>
