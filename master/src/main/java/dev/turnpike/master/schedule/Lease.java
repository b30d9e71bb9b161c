package dev.turnpike.master.schedule;

/** One worker's turn at a piece. It holds one of that worker's credits until the reply. */
record Lease(long id, Piece piece, Seat seat, double sentAt, boolean alone) {}
