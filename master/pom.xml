<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.turnpike</groupId>
    <artifactId>turnpike</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>turnpike-master</artifactId>
  <description>Jobs, scheduling and the store</description>

  <dependencies>
    <dependency>
      <groupId>dev.turnpike</groupId>
      <artifactId>turnpike-common</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-services</artifactId>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.54.1.0</version>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java-util</artifactId>
    </dependency>
  </dependencies>
</project>
