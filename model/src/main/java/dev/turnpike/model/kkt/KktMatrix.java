package dev.turnpike.model.kkt;

/**
 * The numbers of the matrix {@code [H + diagonal, J'; J, -1 / stiffness]}, laid out by a {@link
 * Sparsity}.
 *
 * @param stiffness of each row: 0 leaves it out, and a large one makes it an equality. A solver
 *     that follows the stages holds their dynamics exactly, whatever is given here.
 */
public record KktMatrix(
    double[] hessian, double[] diagonal, double[] jacobian, double[] stiffness) {}
