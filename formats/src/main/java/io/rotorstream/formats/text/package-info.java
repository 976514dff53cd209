/** Text as editors and spreadsheets save it. */
@NullMarked
package io.rotorstream.formats.text;

import org.jspecify.annotations.NullMarked;
