package dev.turnpike.deploy;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Marks a test that needs what {@code .ci/run} installs and starts. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfEnvironmentVariable(
    named = "TURNPIKE_TEST_SERVICES",
    matches = "true",
    disabledReason = "needs Docker, Slurm, Prometheus, Chromium or other tools: run .ci/run")
@interface NeedsServices {}
