package dev.stubsmith.core.maven;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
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
  static PomElement read(InputSource source) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      var builder = factory.newDocumentBuilder();
      // The default handler prints each error as well as throwing it.
      builder.setErrorHandler(new DefaultHandler());
      return new PomElement(builder.parse(source).getDocumentElement());
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException(e.getMessage(), e);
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
    return all(path).stream().map(PomElement::text).filter(text -> !text.isEmpty()).findFirst();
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

  /** This element as XML, without attributes, which the parts that we copy do not have. */
  String source() {
    String content =
        children().findAny().isPresent()
            ? children().map(PomElement::source).collect(Collectors.joining())
            : text().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    return "<" + name() + ">" + content + "</" + name() + ">";
  }
}
