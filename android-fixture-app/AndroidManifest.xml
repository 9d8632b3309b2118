<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="dev.droidproof.fixture">
  <uses-sdk android:minSdkVersion="24" android:targetSdkVersion="36" />

  <!-- Not debuggable: that would distort timing. -->
  <application
    android:label="droidproof"
    android:allowBackup="false"
    android:hardwareAccelerated="true"
    android:theme="@android:style/Theme.Material.Light.NoActionBar">
    <activity
      android:name=".MainActivity"
      android:exported="true"
      android:launchMode="singleTask"
      android:screenOrientation="nosensor"
      android:configChanges="orientation|screenSize|smallestScreenSize|screenLayout|keyboard|keyboardHidden|navigation|uiMode|density|fontScale">
      <intent-filter>
        <action android:name="android.intent.action.MAIN" />
        <category android:name="android.intent.category.LAUNCHER" />
      </intent-filter>
    </activity>

    <service android:name=".probes.PeerService" android:exported="false" android:process=":peer" />
  </application>
</manifest>
