package org.sphaera.table.votable;

import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.Base64;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.Limits;

/** Steps through the elements of an XML document. It opens nothing that the document refers to. */
final class XmlCursor implements Closeable {
  private static final int MAX_DEPTH = 100;

  private final Rationed source;
  private final XMLStreamReader xml;

  XmlCursor(Reader text) throws IOException {
    // The parser takes neither a byte-order mark nor blanks before the declaration.
    PushbackReader trimmed = new PushbackReader(text);
    int first = trimmed.read();
    while (first == '\uFEFF' || Character.isWhitespace(first)) {
      first = trimmed.read();
    }
    trimmed.unread(first);
    source = new Rationed(trimmed);
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    factory.setProperty("jdk.xml.cdataChunkSize", 1 << 14);
    try {
      xml = factory.createXMLStreamReader(source);
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** Moves to the next element that begins before {@code parent} ends; false if there is none. */
  boolean nextWithin(String parent) throws IOException {
    while (advance() != XMLStreamConstants.END_DOCUMENT) {
      if (xml.isStartElement()) {
        return true;
      }
      if (xml.isEndElement() && is(parent)) {
        return false;
      }
    }
    return false;
  }

  boolean is(String element) {
    return xml.getLocalName().equals(element);
  }

  /** An attribute of the element that has just begun; empty if it is absent. */
  String attribute(String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** The text of the element that has just begun, without any markup inside. */
  String text() throws IOException {
    String element = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    for (String piece = piece(element); piece != null; piece = piece(element)) {
      if (text.append(piece).length() > Limits.CELL) {
        throw new IOException("a cell is longer than the limit of " + Limits.CELL + " characters");
      }
    }
    return text.toString().strip();
  }

  /** The bytes of the base64 element that has just begun, decoded as they are read. */
  InputStream base64() {
    String element = xml.getLocalName();
    InputStream characters =
        new InputStream() {
          private @Nullable String piece = "";
          private int at;

          @Override
          public int read() throws IOException {
            while (piece != null && at == piece.length()) {
              piece = piece(element);
              at = 0;
            }
            return piece == null ? -1 : piece.charAt(at++) & 0xff;
          }

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            // The inherited method would swallow a failure after the first byte.
            int count = 0;
            for (int next; count < length && (next = read()) >= 0; count++) {
              bytes[offset + count] = (byte) next;
            }
            return count == 0 && length > 0 ? -1 : count;
          }
        };
    return Base64.getMimeDecoder().wrap(characters);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  /** The next run of text before {@code element} ends, or null. */
  private @Nullable String piece(String element) throws IOException {
    while (advance() != XMLStreamConstants.END_ELEMENT || !is(element)) {
      if (xml.isCharacters()) {
        return xml.getText();
      }
    }
    return null;
  }

  private int advance() throws IOException {
    try {
      source.taken = 0;
      return xml.next();
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  private static IOException malformed(XMLStreamException cause) {
    return new IOException(String.valueOf(cause.getMessage()).replace("\nMessage:", ""), cause);
  }

  /** The parser holds a whole tag or comment in memory, so it gets only so much for each step. */
  private static final class Rationed extends FilterReader {
    private long taken;

    Rationed(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      if (taken > Limits.ROW) {
        throw new IOException("a tag is longer than the limit of " + Limits.ROW + " characters");
      }
      int count = super.read(buffer, offset, length);
      taken += count;
      return count;
    }
  }
}
