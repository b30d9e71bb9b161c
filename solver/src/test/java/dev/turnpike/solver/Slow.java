package dev.turnpike.solver;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/**
 * Marks a test that takes many seconds, which {@code .ci/run} runs and a plain {@code mvn verify}
 * skips.
 */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfEnvironmentVariable(
    named = "TURNPIKE_TEST_SLOW",
    matches = "true",
    disabledReason = "slow: set TURNPIKE_TEST_SLOW=true")
@interface Slow {}
