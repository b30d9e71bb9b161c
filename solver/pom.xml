<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.turnpike</groupId>
    <artifactId>turnpike</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>turnpike-solver</artifactId>
  <description>Search methods as state machines</description>

  <properties>
    <api.package>dev.turnpike.solver</api.package>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.turnpike</groupId>
      <artifactId>turnpike-model</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
