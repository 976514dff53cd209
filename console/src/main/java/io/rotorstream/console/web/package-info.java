/** The operator's console: follows the topics, and serves a page and its JSON routes. */
@NullMarked
package io.rotorstream.console.web;

import org.jspecify.annotations.NullMarked;
