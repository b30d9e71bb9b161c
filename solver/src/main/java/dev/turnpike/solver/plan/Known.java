package dev.turnpike.solver.plan;

import dev.turnpike.model.problem.Response;

/** A point that an earlier job paid for. */
public record Known(double[] point, Response response) {}
