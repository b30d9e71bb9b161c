package dev.turnpike.model.text;

/**
 * An option of a method, as {@code turnpike methods} lists it.
 *
 * @param fallback its default, in words if it depends on the problem
 */
public record Option(String name, String fallback, String description) {}
