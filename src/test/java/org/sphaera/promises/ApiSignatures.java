package org.sphaera.promises;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The public signatures of types, a line each.
 *
 * <p>To list those of a release, run this one file on the class path that config/build-release
 * prints, with the types of its docs/api.md as the arguments.
 */
final class ApiSignatures {
  private static final Pattern OWN_TYPE =
      Pattern.compile("org\\.sphaera(\\.[a-z]+)*\\.[A-Z][\\w$]*");

  /** Users hand an engine on, and never call it: what only its methods mention is internal. */
  private static final String ENGINE = "org.sphaera.pipeline.Engine";

  private ApiSignatures() {}

  public static void main(String[] types) {
    closure(List.of(types)).forEach(type -> of(type).forEach(System.out::println));
  }

  /** These types, those nested in them, those in their signatures, and so on. */
  static SortedSet<String> closure(Collection<String> types) {
    SortedSet<String> found = new TreeSet<>();
    Deque<String> waiting = new ArrayDeque<>(types);
    while (!waiting.isEmpty()) {
      String name = waiting.remove();
      if (found.add(name)) {
        of(name).stream()
            .flatMap(line -> OWN_TYPE.matcher(line).results())
            .map(MatchResult::group)
            .forEach(waiting::add);
        Arrays.stream(load(name).getDeclaredClasses())
            .filter(nested -> visible(nested.getModifiers()))
            .forEach(nested -> waiting.add(nested.getName()));
      }
    }
    return found;
  }

  /** All that a caller or an implementer of a type can rely on. Each line begins with its name. */
  static List<String> of(String name) {
    Class<?> type = load(name);
    List<String> facts = new ArrayList<>();
    facts.add("is " + (visible(type.getModifiers()) ? "a public " : "a hidden ") + kind(type));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()),
            Arrays.stream(type.getGenericInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(parent -> facts.add("extends " + parent.getTypeName()));
    Stream.of(type.getDeclaredConstructors(), type.getDeclaredFields(), type.getDeclaredMethods())
        .<Member>flatMap(Arrays::stream)
        .filter(member -> visible(member.getModifiers()) && !member.isSynthetic())
        .filter(member -> !name.equals(ENGINE) || member.getName().equals("close"))
        .map(ApiSignatures::describe)
        .sorted()
        .forEach(facts::add);
    return facts.stream().map(fact -> name + " " + fact).toList();
  }

  private static String describe(Member member) {
    String modifiers =
        Modifier.toString(member.getModifiers() & (Modifier.STATIC | Modifier.ABSTRACT));
    String signature;
    if (member instanceof Field field) {
      signature = field.getGenericType().getTypeName() + " " + field.getName();
    } else if (member instanceof Method method) {
      signature =
          method.getGenericReturnType().getTypeName()
              + " "
              + method.getName()
              + parameters(method.getGenericParameterTypes(), method.getExceptionTypes());
    } else {
      Constructor<?> constructor = (Constructor<?>) member;
      signature =
          "new"
              + parameters(constructor.getGenericParameterTypes(), constructor.getExceptionTypes());
    }
    return "has " + (modifiers + " " + signature).strip();
  }

  private static String parameters(Type[] parameters, Type[] thrown) {
    return "(" + names(parameters) + ")" + (thrown.length == 0 ? "" : " throws " + names(thrown));
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }

  private static String kind(Class<?> type) {
    return type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class";
  }

  private static boolean visible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, ApiSignatures.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new AssertionError("the API type " + name + " is gone", e);
    }
  }
}
