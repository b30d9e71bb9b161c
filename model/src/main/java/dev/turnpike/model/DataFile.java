package dev.turnpike.model;

/**
 * The text of a model's CSV file.
 *
 * @param name what messages call it
 */
public record DataFile(String name, String text) {}
