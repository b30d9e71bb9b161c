package dev.turnpike.model.kernel;

import dev.turnpike.model.graph.Node;
import java.util.List;

/**
 * Instructions in three sections. Until {@link RegisterAllocator} has run, each register is written
 * by one instruction, which is what the reverse sweep needs.
 *
 * @param setup run once, first
 * @param body run in every period
 * @param closing run once, last
 * @param carried the states and running totals
 * @param carries the register of each of those
 * @param nexts for each carry, the register whose value it takes at the end of a period
 * @param readers of the candidates: one for all variables, and one for each control
 * @param columns the numbers in one candidate's outcome
 */
record Program(
    Instruction[] setup,
    Instruction[] body,
    Instruction[] closing,
    List<Node> carried,
    int[] carries,
    int[] nexts,
    int registers,
    int readers,
    int periods,
    int columns) {}
