package dev.turnpike.common.wire;

import dev.turnpike.model.Uncertainty;
import dev.turnpike.v1.ParameterValues;
import dev.turnpike.v1.StatesOfTheWorld;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Sweeps and uncertainty as protocol buffers. */
final class StudySpecs {
  private StudySpecs() {}

  static List<ParameterValues> encode(Map<String, List<Double>> lists) {
    return lists.entrySet().stream()
        .map(
            list ->
                ParameterValues.newBuilder()
                    .setName(list.getKey())
                    .addAllValues(list.getValue())
                    .build())
        .toList();
  }

  static Map<String, List<Double>> decode(List<ParameterValues> lists) {
    Map<String, List<Double>> decoded = new LinkedHashMap<>();
    lists.forEach(list -> decoded.put(list.getName(), list.getValuesList()));
    return decoded;
  }

  static StatesOfTheWorld encode(Uncertainty uncertainty) {
    StatesOfTheWorld.Builder states =
        StatesOfTheWorld.newBuilder()
            .addAllLists(encode(uncertainty.lists()))
            .putAllDistributions(new TreeMap<>(uncertainty.distributions()))
            .setDraws(uncertainty.draws())
            .setPerfectInformation(uncertainty.perfectInformation());
    uncertainty
        .rows()
        .forEach(
            row ->
                states.addRows(StatesOfTheWorld.Row.newBuilder().putAllValues(new TreeMap<>(row))));
    uncertainty.learning().ifPresent(states::setLearning);
    return states.build();
  }

  static Uncertainty decode(StatesOfTheWorld states) {
    return new Uncertainty(
        decode(states.getListsList()),
        states.getRowsList().stream().map(StatesOfTheWorld.Row::getValuesMap).toList(),
        states.getDistributionsMap(),
        states.getDraws(),
        states.hasLearning() ? OptionalDouble.of(states.getLearning()) : OptionalDouble.empty(),
        states.getPerfectInformation());
  }
}
