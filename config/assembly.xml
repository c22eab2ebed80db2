<?xml version="1.0" encoding="UTF-8"?>
<!-- The release archive: it runs from anywhere with only a JRE. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>release</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>bin</directory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <includes>
        <include>README.md</include>
        <include>connectors/pom.xml</include>
        <include>connectors/src/**</include>
        <include>docs/**</include>
        <include>pipelines/**</include>
        <include>runner-configs/**</include>
        <include>schemas/**</include>
      </includes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
    </dependencySet>
  </dependencySets>
</assembly>
