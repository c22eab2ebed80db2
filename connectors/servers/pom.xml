<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.sphaera</groupId>
  <artifactId>sphaera-test-servers</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>The servers that the connectors are tried against. "-Ps3 package" and "-Phdfs package"
    each leave a class path in target.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/${server}.classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>s3</id>
      <properties>
        <server>s3</server>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.gaul</groupId>
          <artifactId>s3proxy</artifactId>
          <version>2.6.0</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>hdfs</id>
      <properties>
        <server>hdfs</server>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-client-minicluster</artifactId>
          <version>3.5.0</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
