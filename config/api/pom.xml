<?xml version="1.0" encoding="UTF-8"?>
<!-- Compares two builds with japicmp. config/api/check runs it, and gives the api.* properties. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.sphaera</groupId>
  <artifactId>sphaera-api-check</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <build>
    <directory>${project.basedir}/../../target/api-check</directory>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersion>
            <file>
              <path>${api.released}</path>
            </file>
          </oldVersion>
          <newVersion>
            <file>
              <path>${api.current}</path>
            </file>
          </newVersion>
          <parameter>
            <!-- A list with semicolons. -->
            <includes>
              <include>${api.types}</include>
            </includes>
            <!-- Users hand an engine on, and never call it: what only its methods mention is internal. -->
            <excludes>
              <exclude>org.sphaera.pipeline.Engine#run(org.sphaera.pipeline.Stages)</exclude>
              <exclude>org.sphaera.pipeline.Engine#run(org.sphaera.pipeline.task.Stages)</exclude>
              <exclude>org.sphaera.pipeline.Engine#check(org.sphaera.pipeline.Job)</exclude>
              <exclude>org.sphaera.pipeline.Engine#inMemory()</exclude>
            </excludes>
            <skipPomModules>false</skipPomModules>
            <onlyModified>true</onlyModified>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
            <!-- The libraries are not compared, and need not be loaded. -->
            <ignoreMissingClasses>true</ignoreMissingClasses>
          </parameter>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
