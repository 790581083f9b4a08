package dev.stubsmith.core.maven;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of a POM, searched by paths such as {@code build/plugins/plugin}. */
record PomElement(Element element) {
  /** Parses XML that Maven has written. */
  static PomElement parse(String xml) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      var builder = factory.newDocumentBuilder();
      // The default handler prints each error as well as throwing it.
      builder.setErrorHandler(new DefaultHandler());
      return new PomElement(
          builder.parse(new InputSource(new StringReader(xml))).getDocumentElement());
    } catch (ParserConfigurationException | SAXException | IOException e) {
      throw new InputException("cannot read Maven's model of the project: " + e.getMessage(), e);
    }
  }

  String name() {
    return element.getTagName();
  }

  String text() {
    return element.getTextContent().strip();
  }

  /** The first text at the path that is not empty. */
  Optional<String> text(String path) {
    return texts(path).stream().findFirst();
  }

  /** The texts at the path that are not empty. */
  List<String> texts(String path) {
    return all(path).stream().map(PomElement::text).filter(text -> !text.isEmpty()).toList();
  }

  /** The elements at the path, in which {@code *} stands for any name. */
  List<PomElement> all(String path) {
    Stream<PomElement> found = Stream.of(this);
    for (String step : path.split("/", -1)) {
      found =
          found
              .flatMap(PomElement::children)
              .filter(x -> step.equals("*") || step.equals(x.name()));
    }
    return found.toList();
  }

  private Stream<PomElement> children() {
    NodeList nodes = element.getChildNodes();
    return IntStream.range(0, nodes.getLength())
        .mapToObj(nodes::item)
        .filter(Element.class::isInstance)
        .map(node -> new PomElement((Element) node));
  }
}
