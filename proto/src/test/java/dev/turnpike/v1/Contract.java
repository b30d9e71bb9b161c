package dev.turnpike.v1;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.Descriptors.MethodDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What clients of a proto file rely on, one line for each declaration. A line holds all that shapes
 * the wire, the JSON form or generated code, so a compatible change only adds lines.
 */
final class Contract {
  private final List<String> lines = new ArrayList<>();

  private Contract() {}

  static List<String> of(FileDescriptor file) {
    Contract contract = new Contract();
    contract.add(
        "file %s java_package=%s java_multiple_files=%s",
        file.getName(),
        file.getOptions().getJavaPackage(),
        file.getOptions().getJavaMultipleFiles());
    file.getMessageTypes().forEach(contract::message);
    file.getEnumTypes().forEach(contract::enumeration);
    file.getServices().forEach(service -> service.getMethods().forEach(contract::method));
    return contract.lines;
  }

  private void message(Descriptor message) {
    add("message %s in %s", message.getFullName(), message.getFile().getName());
    message.getFields().forEach(this::field);
    message.getNestedTypes().forEach(this::message);
    message.getEnumTypes().forEach(this::enumeration);
  }

  private void field(FieldDescriptor field) {
    add(
        "field %s = %d %s %s json=%s",
        field.getFullName(),
        field.getNumber(),
        cardinality(field),
        type(field),
        field.getJsonName());
  }

  private static String cardinality(FieldDescriptor field) {
    if (field.getRealContainingOneof() != null) {
      return "oneof(" + field.getRealContainingOneof().getName() + ")";
    }
    if (field.isRepeated()) {
      return field.isMapField() ? "map" : "repeated";
    }
    return field.hasPresence() ? "optional" : "implicit";
  }

  private static String type(FieldDescriptor field) {
    return switch (field.getType()) {
      case MESSAGE -> field.getMessageType().getFullName();
      case ENUM -> field.getEnumType().getFullName();
      default -> field.getType().name().toLowerCase(Locale.ROOT);
    };
  }

  private void enumeration(EnumDescriptor type) {
    add("enum %s in %s", type.getFullName(), type.getFile().getName());
    type.getValues().forEach(value -> add("value %s = %d", value.getFullName(), value.getNumber()));
  }

  private void method(MethodDescriptor method) {
    add(
        "rpc %s(%s%s) returns (%s%s) in %s",
        method.getFullName(),
        method.isClientStreaming() ? "stream " : "",
        method.getInputType().getFullName(),
        method.isServerStreaming() ? "stream " : "",
        method.getOutputType().getFullName(),
        method.getFile().getName());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    lines.add(String.format(Locale.ROOT, format, values));
  }
}
