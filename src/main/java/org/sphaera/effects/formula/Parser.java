package org.sphaera.effects.formula;

import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;

/**
 * Recursive descent through this grammar, in which -x^2 is -(x^2) and 2^3^2 is 2^9:
 *
 * <pre>
 *   comparison = sum [ ("&lt;" | "&lt;=" | "&gt;" | "&gt;=" | "==" | "!=") sum ]
 *   sum        = product { ("+" | "-") product }
 *   product    = signed { ("*" | "/") signed }
 *   signed     = ("+" | "-") signed | atom [ "^" signed ]
 *   atom       = number | name | name "(" comparison { "," comparison } ")" | "(" comparison ")"
 * </pre>
 */
final class Parser {
  private static final int LONGEST = 1000;
  private static final int DEEPEST = 50;
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*");
  private static final Pattern COMPARISON = Pattern.compile("[<>]=?|[=!]=");
  private static final Pattern SIGN = Pattern.compile("[-+]");
  private static final Pattern TIMES = Pattern.compile("[*/]");
  private static final Pattern POWER = Pattern.compile("\\^|\\*\\*");

  private final String text;
  private final String where;
  private final Set<String> variables = new TreeSet<>();
  private boolean continuous = true;
  private int at;
  private int depth;

  Parser(String text, String where) {
    // Word processors turn a minus into a dash.
    this.text = text.replaceAll("[\\u2212\\u2013]", "-");
    this.where = where;
  }

  Formula formula() {
    if (text.length() > LONGEST) {
      throw new BadInputException(
          "%s has %,d characters, and a term may have %,d; split it, or write a plug-in"
              .formatted(where, text.length(), LONGEST));
    }
    Formula.Node root = comparison();
    if (at < text.length()) {
      throw slip(
          switch (text.charAt(at)) {
            case ')' -> "this bracket closes nothing; remove it";
            case ',' ->
                "a comma is out of place; write decimals with a point, and each term in quotes of its own";
            case '<', '>', '=' -> "write == for equality, and a range as (a < x) * (x < b)";
            default -> "an operator is missing; write one of + - * / ^, as in 2 * x";
          });
    }
    return new Formula(text, root, Collections.unmodifiableSet(variables), continuous);
  }

  private Formula.Node comparison() {
    Formula.Node left = sum();
    String operator = take(COMPARISON);
    continuous &= operator.isEmpty();
    return operator.isEmpty() ? left : Operations.binary(operator, left, sum());
  }

  private Formula.Node sum() {
    return chain(SIGN, this::product);
  }

  private Formula.Node product() {
    return chain(TIMES, this::signed);
  }

  private Formula.Node chain(Pattern operators, Supplier<Formula.Node> operand) {
    Formula.Node left = operand.get();
    for (String operator = take(operators); !operator.isEmpty(); operator = take(operators)) {
      left = Operations.binary(operator, left, operand.get());
    }
    return left;
  }

  private Formula.Node signed() {
    if (++depth > DEEPEST) {
      throw slip("it is nested over " + DEEPEST + " deep; simplify it, or write a plug-in");
    }
    String sign = take(SIGN);
    Formula.Node node =
        sign.isEmpty() ? atom() : Operations.binary(sign, Operations.constant(0), signed());
    if (sign.isEmpty() && !take(POWER).isEmpty()) {
      node = Operations.binary("^", node, signed());
    }
    depth--;
    return node;
  }

  private Formula.Node atom() {
    String number = take(NUMBER);
    if (!number.isEmpty()) {
      return Operations.constant(Double.parseDouble(number));
    } else if (take('(')) {
      return closed(comparison());
    }
    int start = at;
    String name = take(NAME).toLowerCase(Locale.ROOT);
    if (name.isEmpty()) {
      throw slip("a number, a name or a bracket must follow here");
    } else if (take('(')) {
      return closed(call(name, start));
    } else if (name.equals("pi")) {
      return Operations.constant(Math.PI);
    }
    variables.add(name);
    return values -> values.apply(name);
  }

  private Formula.Node call(String name, int start) {
    if (name.equals("min") || name.equals("max")) {
      Formula.Node node = comparison();
      if (!take(',')) {
        throw slip(name + " needs two values; write " + name + "(a, b)");
      }
      do {
        node = Operations.binary(name, node, comparison());
      } while (take(','));
      return node;
    }
    DoubleUnaryOperator function = Operations.FUNCTIONS.get(name);
    if (function == null) {
      at = start;
      throw slip(name + " is no function; there are sin, cos, exp, log, sqrt, abs, min and max");
    }
    return Operations.unary(function, comparison());
  }

  private Formula.Node closed(Formula.Node inside) {
    if (!take(')')) {
      throw slip("a bracket is still open; close it with )");
    }
    return inside;
  }

  private boolean take(char symbol) {
    return !take(Pattern.compile(Pattern.quote(String.valueOf(symbol)))).isEmpty();
  }

  /** The next token if it is of this kind, and else nothing. */
  private String take(Pattern kind) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    Matcher token = kind.matcher(text).region(at, text.length());
    if (!token.lookingAt()) {
      return "";
    }
    at = token.end();
    return token.group();
  }

  private BadInputException slip(String mend) {
    return new BadInputException(
        "%s, \"%s\", at character %d: %s".formatted(where, Words.shown(text, 120), at + 1, mend));
  }
}
