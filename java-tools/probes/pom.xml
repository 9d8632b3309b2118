<?xml version="1.0" encoding="UTF-8"?>
<!-- Pins what compiling a user's probes needs: the members of API 24, their reader, and ASM. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.droidproof</groupId>
  <artifactId>probe-compiler</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>9.11.1</version>
    </dependency>
    <dependency>
      <groupId>org.codehaus.mojo</groupId>
      <artifactId>animal-sniffer</artifactId>
      <version>1.24</version>
    </dependency>
    <dependency>
      <groupId>net.sf.androidscents.signature</groupId>
      <artifactId>android-api-level-24</artifactId>
      <version>7.0_r2</version>
      <type>signature</type>
    </dependency>
  </dependencies>
</project>
