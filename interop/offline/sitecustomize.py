"""Keeps nb2workflow off the network: it loads its ontology from the web as soon as it is imported."""
import pathlib
import socket

import rdflib

parse, getaddrinfo = rdflib.Graph.parse, socket.getaddrinfo


def parse_local_ontology(graph, source=None, *args, **kwargs):
    if str(source).startswith("http"):
        source = pathlib.Path(__file__).with_name("ontology.ttl")
    return parse(graph, source, *args, **kwargs)


def loopback_only(host, *args, **kwargs):
    if host not in (None, "localhost", "127.0.0.1"):
        raise OSError(f"The tests may not reach {host}.")
    return getaddrinfo(host, *args, **kwargs)


rdflib.Graph.parse, socket.getaddrinfo = parse_local_ontology, loopback_only
